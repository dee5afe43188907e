// expect: proved
#include <assert.h>
#define EIGHT(x) x, -x, 0.5 * x, x, -0.25 * x, 0, x, -x
#define SIXTY_FOUR(x) EIGHT(x), EIGHT(0.9 * x), EIGHT(0.8 * x), EIGHT(0.7 * x), \
                      EIGHT(0.6 * x), EIGHT(0.5 * x), EIGHT(0.4 * x), EIGHT(0.3 * x)
static const double wave[259] = {SIXTY_FOUR(0.5), SIXTY_FOUR(0.7), SIXTY_FOUR(1.0), SIXTY_FOUR(0.2)};

//@ requires 0 <= phase <= 1e6;
void sample(double phase) {
  double x = phase - 256 * (int)(phase / 256);
  if (x < 0)
    x = 0;
  int i = (int)x;
  double y = wave[i] + (x - i) * (wave[i + 1] - wave[i]);
  assert(-1.001 <= y && y <= 1.001);
}
