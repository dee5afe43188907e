// expect: not proved
// set() writes the variable through a compound literal.
#include <assert.h>

static int level;
static int **const handle = &(int *){&level};

void set(void) { **handle = 1; }
void check(void) { assert(level == 0); }
