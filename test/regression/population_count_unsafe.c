// expect: refuted
// All 32 bits may be set.
#include <assert.h>

void count(unsigned mask) { assert(__builtin_popcount(mask) < 32); }
