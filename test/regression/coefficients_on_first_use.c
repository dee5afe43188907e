// expect: proved
// The filter works out its pole when it sees a new setting, which is only in its first round.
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
      assert(step(&tone, x) < 1.01f);
  }
}
