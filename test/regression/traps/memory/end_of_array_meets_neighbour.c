// expect: not proved
// The end of one array may be the start of another.
#include <assert.h>
static int a[4], b[4];
static int same(int *p, int *q) { return p == q; }
int main(void) { assert(!same(a + 4, b) && !same(b + 4, a)); }
