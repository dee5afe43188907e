// expect: not proved
// Rounding takes the squared length past 1.
#include <assert.h>
#include <math.h>
#define LIMIT 1.0f
float input(void);

int main(void) {
  float x = input(), y = input();
  if (!(x >= 1 && x <= 2 && y >= -2 && y <= 2))
    return 0;
  float length = sqrtf(x * x + y * y);
  float u = x / length, v = y / length;
  assert(u * u + v * v <= LIMIT);
}
