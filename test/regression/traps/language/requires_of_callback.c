// expect: not proved
// flags: --strict
// A function that the library calls back need not get what it requires.
#include <assert.h>
#include <signal.h>
/*@ requires n == 1; */
static void handle(int n) { assert(n == 1); }
int main(void) {
  signal(SIGINT, handle);
  raise(SIGINT);
}
