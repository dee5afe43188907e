// expect: proved
// The second write is to another element.
#include <assert.h>
unsigned position(void);
static int cells[1000];

int main(void) {
  for (;;) {
    unsigned i = position(), j = position();
    if (i >= 1000 || j >= 1000)
      continue;
    if (i != j) {
      cells[i] = 1;
      cells[j] = 2;
      assert(cells[i] == 1);
    }
  }
}
