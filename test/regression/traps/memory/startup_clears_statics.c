// expect: not proved
// Start-up code clears the statics between two symbols of the linker.
#include <assert.h>
extern char __bss_start[], _end[];
static int ready;
int main(void) {
  ready = 1;
  for (char *p = __bss_start; p < _end; p++)
    *p = 0;
  assert(ready == 1);
}
