// expect: not proved
// A constructor of another file runs before main.
#include <assert.h>
int ready;
int main(void) { assert(ready == 0); }
