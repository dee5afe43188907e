// expect: proved
// A vector divided by its length has length 1, up to rounding.
#include <assert.h>
#include <math.h>
#define LIMIT 1.001f
float input(void);

int main(void) {
  float x = input(), y = input();
  if (!(x >= 1 && x <= 2 && y >= -2 && y <= 2))
    return 0;
  float length = sqrtf(x * x + y * y);
  float u = x / length, v = y / length;
  assert(u * u + v * v <= LIMIT);
}
