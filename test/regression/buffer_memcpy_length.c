// expect: proved
// A copy of any length brings only values of its source.
#include <assert.h>
#include <string.h>

unsigned next(void);
static unsigned from[2000], to[2000];

int main(void) {
  unsigned count = next() % 1999 + 1;
  unsigned slot = next() % 2000;
  for (unsigned i = 0; i < 2000; i++)
    from[i] = next() % 2;
  memcpy(to, from, count * sizeof to[0]);
  assert(to[slot] <= 1);
}
