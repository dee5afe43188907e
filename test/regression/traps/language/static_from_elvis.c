// expect: refuted
// A static initialiser may leave out the middle of a conditional.
#include <assert.h>
int g = 3 ?: 4;
int main(void) { assert(g != 3); }
