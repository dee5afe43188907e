// expect: proved
// A tentative definition after an extern declaration starts as zero.
#include <assert.h>
extern int x;
int x;
int main(void) { assert(x == 0); }
