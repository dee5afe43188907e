// expect: not proved
// A deep recursion calls through a constant table.
#include <assert.h>
static int x;
static void set(void) { x = 1; }
static void (*const table[])(void) = {set};
void down(int n) {
  if (n == 0)
    table[0]();
  else
    down(n - 1);
}
int main(void) {
  down(500);
  assert(x == 0);
}
