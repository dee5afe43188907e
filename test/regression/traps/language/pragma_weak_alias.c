// expect: refuted
// #pragma weak can make one function an alias of another.
#include <assert.h>
static int calls;
void real(void) { calls = 1; }
#pragma weak hook = real
void hook(void);
int main(void) {
  hook();
  assert(calls == 0);
}
