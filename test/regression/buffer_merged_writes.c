// expect: proved
// After 64 ways through the branches, the large value is gone.
#include <assert.h>
int input(void);
unsigned position(void);
static int cells[1000];

int main(void) {
  for (;;) {
    unsigned i = position(), j = position();
    if (i >= 1000 || j >= 1000)
      continue;
    if (input())
      cells[j] = 1;
    if (input())
      cells[j] = 2;
    if (input())
      cells[j] = 3;
    if (input())
      cells[j] = 4;
    if (input())
      cells[j] = 5;
    if (input())
      cells[j] = 6;
    assert(cells[j] <= 9);
    cells[i] = 10;
    if (1)
      cells[i] = 0;
  }
}
