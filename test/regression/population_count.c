// expect: proved
// A word has at most 32 ones.
#include <assert.h>

void count(unsigned mask) { assert(__builtin_popcount(mask) <= 32); }
