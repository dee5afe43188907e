// expect: not proved
// %hhn writes through a pointer to a character.
#include <assert.h>
#include <stdio.h>
int main(void) {
  unsigned char n = 0;
  printf("abc%hhn", &n);
  assert(n == 0);
}
