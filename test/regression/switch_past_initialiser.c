// expect: proved
// The initialiser before the first case never runs.
#include <assert.h>
int unknown(void);

int main(void) {
  switch (unknown()) {
    int x = 5;
  case 1:
    x = 5;
    assert(x == 5);
  }
}
