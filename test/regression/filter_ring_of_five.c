// expect: proved
// A ring whose index is put back by a test.
#include <assert.h>

float sample(void);
void assume(int);

int main(void) {
  float past[5] = {0};
  int head = 0;
  for (;;) {
    float x = sample();
    assume(x >= -1 && x <= 1);
    float y = 0.25f * x + 1.25f * past[(head + 4) % 5] - 0.5f * past[(head + 3) % 5];
    past[head] = y;
    if (++head == 5)
      head = 0;
    assert(y <= 1.26f);
  }
}
