// expect: not proved
// flags: --check-memory
#include <stdio.h>
int main(void) {
  char format[] = "%s";
  printf(format, 1);
}
