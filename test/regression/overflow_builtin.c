// expect: proved
// A sum that does not overflow is at least each operand.
#include <assert.h>

void extend(unsigned length, unsigned extra) {
  unsigned total;
  if (!__builtin_add_overflow(length, extra, &total))
    assert(total >= length);
}
