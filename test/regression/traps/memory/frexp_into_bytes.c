// expect: not proved
// frexp writes an int, whatever the pointer was cast from.
#include <assert.h>
#include <math.h>
#include <stdlib.h>
int main(void) {
  unsigned char *bytes = calloc(4, 1);
  if (!bytes)
    return 0;
  frexp(0.125, (int *)bytes);
  assert(bytes[1] == 0);
}
