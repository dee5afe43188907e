// expect: not proved
// The loop misses the last element.
#include <assert.h>
unsigned position(void);

int main(void) {
  int cells[1000];
  for (int i = 0; i < 999; i++)
    cells[i] = 5;
  unsigned j = position();
  if (j < 1000)
    assert(cells[j] == 5);
}
