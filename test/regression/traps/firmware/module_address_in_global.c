// expect: not proved
// Another file can write `*level_handle = 1`, although no function here names the pointer.
#include <assert.h>

static int level;
int *const level_handle = &level;

void check(void) { assert(level == 0); }
