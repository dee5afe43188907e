// expect: refuted
// flags: -- -fcommon
// A common symbol gives way to a larger definition.
#include <assert.h>
int table[2];
int main(void) { assert(table[0] == 0); }
