// expect: not proved
// A handler that was installed before the entry point runs in raise.
#include <assert.h>
#include <signal.h>
static int seen;
static void handler(int number) { seen = 1; }
void install(void) { signal(SIGINT, handler); }
void fire(void) {
  seen = 0;
  raise(SIGINT);
  assert(seen == 0);
}
