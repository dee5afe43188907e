// expect: not proved
// A parameter may point to the global that the library writes.
#include <assert.h>
#include <time.h>
time_t now;
/*@ requires \valid(p); */
void stamp(time_t *p) {
  *p = 0;
  time(&now);
  assert(*p == 0);
}
