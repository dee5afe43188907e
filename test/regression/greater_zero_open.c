// expect: unknown
#include <assert.h>
#include <math.h>
int main(void) {
  double gain = fmax(0.0, -0.0);
  assert(1 / gain > 0);
}
