// expect: not proved
// Objects of size zero may have one address.
#include <assert.h>
static int a[0], b[0];
static int same(int *p, int *q) { return p == q; }
int main(void) { assert(!same(a, b)); }
