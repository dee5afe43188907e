// expect: not proved
// The resolver of an indirect function runs before main.
#include <assert.h>
static int chosen;
static void plain(void) {}
static void (*choose(void))(void) {
  chosen = 1;
  return plain;
}
static void f(void) __attribute__((ifunc("choose")));
void (*keep)(void) = f;
int main(void) { assert(chosen == 0); }
