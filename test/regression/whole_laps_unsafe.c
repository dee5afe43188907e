// expect: refuted
// A lap of 256 matters to a wider type.
#include <assert.h>

void advance(unsigned char head, unsigned char step) {
  unsigned char next = (unsigned char)(head + step);
  unsigned short back = (unsigned short)(next - step);
  assert(back == head);
}
