// expect: proved
// Under NDEBUG, nothing in an assertion can end the run.
#define NDEBUG
#include <assert.h>
#include <stdlib.h>
int unknown(void);
void reach_error(void);

static int positive(int x) {
  if (x <= 0)
    exit(0);
  return 1;
}

int main(void) {
  int x = unknown();
  positive(x);
  if (x < 0)
    reach_error();
}
