// expect: refuted
// A full ring looks like an empty one.
#include <assert.h>

unsigned nondet_uint(void);

enum { SIZE = 4000 };

static unsigned advance(unsigned index, unsigned count) {
  return index + count >= SIZE ? index + count - SIZE : index + count;
}

int main(void) {
  unsigned read = 0, write = 0, held = 0;
  for (;;) {
    unsigned in = nondet_uint(), out = nondet_uint();
    if (in <= SIZE - held)
      write = advance(write, in), held += in;
    if (out <= held)
      read = advance(read, out), held -= out;
    assert((write >= read ? write - read : SIZE - read + write) == held);
  }
}
