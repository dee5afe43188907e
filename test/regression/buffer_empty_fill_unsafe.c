// expect: not proved
// A fill of no bytes clears nothing.
#include <assert.h>
#include <string.h>
unsigned position(void);
static int cells[1000];

int main(void) {
  for (;;) {
    unsigned j = position();
    if (j >= 1000)
      continue;
    cells[0] = 7;
    memset(cells, 0, (j) * sizeof cells[0]);
    assert(cells[0] == 0);
  }
}
