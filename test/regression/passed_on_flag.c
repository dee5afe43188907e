// expect: proved
// flags: -- -Wp,-DLEVEL=2,-DX -DLEVEL=1
#include <assert.h>
int main(void) { assert(LEVEL == 2); }
