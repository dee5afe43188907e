// expect: proved
// A copy brings the bound of its source.
#include <assert.h>
#include <string.h>
int input(void);
unsigned position(void);
static int from[1000], to[1000];

int main(void) {
  for (;;) {
    unsigned i = position(), j = position();
    if (i >= 1000 || j >= 1000)
      continue;
    int v = input();
    if (v >= 0 && v <= 9)
      from[i] = v;
    memcpy(to, from, sizeof to);
    assert(to[j] <= 9);
  }
}
