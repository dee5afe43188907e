#include <assert.h>
#include <stdbool.h>

bool tick(void);

void count(void) {
  int ticks = 0;
  while (tick())
    ticks = ticks < LIMIT ? ticks + 1 : 0;
  assert(ticks <= 10);
}
