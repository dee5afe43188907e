// expect: proved
// A write to one member leaves the other alone in every element.
#include <assert.h>

unsigned next(void);
static struct { int key, value; } table[3000];

int main(void) {
  unsigned written = next() % 3000;
  unsigned read = next() % 3000;
  table[written].value = -1;
  assert(table[read].key == 0);
}
