// expect: not proved
// flags: --strict -- -Wl,--gc-sections,--wrap=level
// A flag that rebinds a name counts anywhere in a list for the linker.
#include <assert.h>

int level(void) { return 1; }

int main(void) {
  assert(level() == 1);
}
