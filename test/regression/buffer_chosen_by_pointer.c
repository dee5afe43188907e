// expect: proved
// The pointer leads to either of two arrays, and both stay small.
#include <assert.h>

unsigned next(void);
static int front[2000], back[2000];

int main(void) {
  unsigned written = next() % 2000;
  unsigned read = next() % 2000;
  int *page = next() % 2 ? front : back;
  front[written] = 1;
  back[written] = 2;
  assert(page[read] <= 2);
}
