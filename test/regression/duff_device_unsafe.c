// expect: refuted
// A switch jumps into the middle of a loop.
#include <assert.h>
int unknown(void);

int main(void) {
  int count = unknown(), done = 0;
  if (count < 0 || count > 9)
    return 0;
  int n = (count + 1) / 2;
  switch (count % 2) {
  case 0:
    do {
      done++;
    case 1:
      done++;
    } while (--n > 0);
  }
  assert(done == count);
}
