// expect: refuted
// flags: --check-memory
// A copy of a string needs room for the zero.
#include <stdio.h>
#include <string.h>

int main(void) {
  char from[] = "abcd", to[4];
  strcpy(to, from);
  printf("%s\n", to);
}
