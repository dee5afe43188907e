// expect: not proved
// Assembly that is not modelled still writes its outputs.
#include <assert.h>

static long level;

void set(void) { __asm__ volatile("push $5; pop %0" : "=r"(level)); }
void check(void) { assert(level == 0); }
