// expect: proved
// To wrap twice is to wrap once.
#include <assert.h>

void advance(unsigned char head, unsigned char step) {
  unsigned char next = (unsigned char)(head + step);
  unsigned char back = (unsigned char)(next - step);
  assert(back == head);
}
