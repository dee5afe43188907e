// expect: not proved
// raise runs the handler before it returns.
#include <assert.h>
#include <signal.h>
static int seen;
static void handle(int number) { seen = 1; }
int main(void) {
  signal(SIGINT, handle);
  seen = 0;
  raise(SIGINT);
  assert(seen == 0);
}
