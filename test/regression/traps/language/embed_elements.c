// expect: not proved
// #embed gives one element for each byte.
#include <assert.h>
int a[] = {
#embed __FILE__ limit(4)
};
int main(void) { assert(a[2] == 0); }
