// expect: refuted
// Of two weak definitions, the linker takes the first.
#include <assert.h>
int get(void);
int main(void) { assert(get() == 1); }
