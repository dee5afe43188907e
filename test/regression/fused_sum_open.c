// expect: unknown
// flags: -- --target=aarch64-linux-gnu -O2
#include <assert.h>
static float gain = 0.1f;
static float scaled(float x) { return gain * x; }
int main(void) {
  float error = scaled(10.0f) - 1.0f;
  assert(error == 0);
}
