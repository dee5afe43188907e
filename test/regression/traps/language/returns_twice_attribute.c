// expect: not proved
// A function with the attribute returns_twice may return again.
#include <assert.h>
__attribute__((returns_twice)) int save(void);
void restore(void);
static int rounds;
int main(void) {
  save();
  ++rounds;
  assert(rounds == 1);
  restore();
}
