// expect: not proved
// A may_alias type may alias every other.
#include <assert.h>
typedef unsigned __attribute__((may_alias)) Word;
/*@ requires \valid(f) && \valid(w); */
void clear(float *f, Word *w) {
  *f = 1;
  *w = 0;
  assert(*f == 1);
}
