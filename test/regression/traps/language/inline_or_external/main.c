// expect: not proved
// A call may use the external definition in place of an inline one.
#include <assert.h>
inline int version(void) { return 1; }
int main(void) { assert(version() == 1); }
