// expect: refuted
// A weak constant gives way to a strong one.
#include <assert.h>
__attribute__((weak)) const int limit = 1;
int main(void) { assert(limit == 1); }
