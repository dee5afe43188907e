// expect: refuted
// The write is to the member that is read.
#include <assert.h>

unsigned next(void);
static struct { int key, value; } table[3000];

int main(void) {
  unsigned written = next() % 3000;
  unsigned read = next() % 3000;
  table[written].key = -1;
  assert(table[read].key == 0);
}
