// expect: not proved
// A global register variable does not start as zero.
#include <assert.h>
register unsigned long stack __asm__("rsp");
int main(void) { assert(stack == 0); }
