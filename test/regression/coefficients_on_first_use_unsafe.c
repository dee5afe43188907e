// expect: refuted
// The level comes as near to 1 as floats allow.
#include <assert.h>
#include <math.h>

float nondet_float(void);

struct tone {
  float hertz, seen, pole, level;
};

static float step(struct tone *tone, float x) {
  if (tone->seen != tone->hertz) {
    tone->seen = tone->hertz;
    tone->pole = expf(-tone->hertz / 8000);
  }
  return tone->level = tone->pole * tone->level + (1 - tone->pole) * x;
}

int main(void) {
  struct tone tone = {.hertz = 500, .seen = -1};
  for (;;) {
    float x = nondet_float();
    if (x >= -1 && x <= 1)
      assert(step(&tone, x) < 0.99f);
  }
}
