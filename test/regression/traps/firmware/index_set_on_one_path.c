// expect: not proved
// Each index has one assignment of a constant, which a run may pass by.
#include <assert.h>

int unknown(void);

int main(void) {
  int first = 0, second = 0;
  int *slots[2] = {&first, &second};
  int plain, held[1];
  if (unknown())
    plain = held[0] = 0;
  if (unknown())
    goto use;
  int passed = 0;
use:
  if (plain == 1 && held[0] == 1 && passed == 1) {
    *slots[plain] += 1;
    *slots[held[0]] += 1;
    *slots[passed] += 1;
  }
  assert(second != 3);
}
