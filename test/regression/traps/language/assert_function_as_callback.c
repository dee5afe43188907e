// expect: not proved
// flags: --strict
// An assertion function that the library calls back is checked.
#include <assert.h>
#include <signal.h>
#include <stdlib.h>
void reach_error(void) { assert(0); }
int main(void) {
  atexit(reach_error);
  assert(1);
}
