// expect: not proved
// From 88.73 the result is infinite.
#include <assert.h>
#include <math.h>
float input(void);

int main(void) {
  float x = input();
  if (x <= 88.73f)
    assert(isfinite(expf(x)));
}
