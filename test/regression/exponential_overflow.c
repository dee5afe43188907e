// expect: proved
// The result fits a float.
#include <assert.h>
#include <math.h>
float input(void);

int main(void) {
  float x = input();
  if (x <= 88.7f)
    assert(isfinite(expf(x)));
}
