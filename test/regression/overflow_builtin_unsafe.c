// expect: refuted
// The sum is used although it wrapped.
#include <assert.h>

void extend(unsigned length, unsigned extra) {
  unsigned total;
  if (__builtin_add_overflow(length, extra, &total))
    assert(total >= length);
}
