// expect: refuted
// flags: -- -Wp,-DLEVEL=1,-DX -DLEVEL=2
#include <assert.h>
int main(void) { assert(LEVEL == 2); }
