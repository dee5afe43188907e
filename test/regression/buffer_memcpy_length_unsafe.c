// expect: refuted
// A copy that starts inside an element shifts its bytes.
#include <assert.h>
#include <string.h>

unsigned next(void);
static unsigned from[2000], to[2000];

int main(void) {
  unsigned count = next() % 1999 + 1;
  unsigned slot = next() % 2000;
  for (unsigned i = 0; i < 2000; i++)
    from[i] = next() % 2;
  memcpy(to, (char *)from + 1, count * sizeof to[0]);
  assert(to[slot] <= 1);
}
