// expect: unknown
// No run gets memory for a product that overflows.
#include <assert.h>
#include <stdlib.h>
int main(void) { assert(calloc((size_t)1 << 63, 2) == 0); }
