// expect: refuted
// A union's members share their bits.
#include <assert.h>
union {
  unsigned low : 4;
  unsigned char byte;
} u = {.low = 15};
int main(void) { assert(u.byte == 0); }
