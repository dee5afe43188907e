// expect: not proved
// An lvalue of character type may alias anything, also as a member.
#include <assert.h>
struct bytes { unsigned char low, high; };
/*@ requires \valid(w) && \valid(b); */
void clear(unsigned short *w, struct bytes *b) {
  *w = 1;
  b->low = 0;
  assert(*w == 1);
}
