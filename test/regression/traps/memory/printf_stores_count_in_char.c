// expect: not proved
// %hhn writes a character.
#include <assert.h>
#include <stdio.h>
int main(void) {
  char width = 0;
  printf("abc%hhn", (signed char *)&width);
  assert(width == 0);
}
