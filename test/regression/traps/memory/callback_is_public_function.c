// expect: not proved
// A caller may pass any function with external linkage as the callback.
#include <assert.h>
static int count;
void increment(void) { count++; }
void run(void (*callback)(void)) {
  count = 0;
  callback();
  assert(count == 0);
}
