// expect: refuted
// One of the two arrays gets a large element.
#include <assert.h>

unsigned next(void);
static int front[2000], back[2000];

int main(void) {
  unsigned written = next() % 2000;
  unsigned read = next() % 2000;
  int *page = next() % 2 ? front : back;
  front[written] = 1;
  back[written] = 3;
  assert(page[read] <= 2);
}
