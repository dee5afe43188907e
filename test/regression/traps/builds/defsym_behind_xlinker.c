// expect: not proved
// flags: --strict -- -Xlinker --defsym=level=other
// A flag that rebinds a name counts behind -Xlinker.
#include <assert.h>

int level(void) { return 1; }

int main(void) {
  assert(level() == 1);
}
