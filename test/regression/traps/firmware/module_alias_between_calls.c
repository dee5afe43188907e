// expect: not proved
// Another file can clear `ready` through its alias between the two calls.
#include <assert.h>

static int ready, started;
extern int public_ready __attribute__((alias("ready")));

void start(void) { ready = started = 1; }
void check(void) { assert(!started || ready); }
