// expect: refuted
// A volatile member of a const struct may change.
#include <assert.h>
static const struct { volatile int level; } port = {0};
int main(void) { assert(port.level == 0); }
