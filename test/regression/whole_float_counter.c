// expect: proved
// flags: --engine=templates
// A double that counts is exact, which takes the lemma that it is a whole number.
#include <assert.h>
int unknown(void);

int main(void) {
  double up = 0;
  while (unknown() && up < 1000) {
    up += 1;
  }
  assert(up <= 1000);
  return 0;
}
