// expect: refuted
// A call through a pointer must meet the precondition.
#include <assert.h>
/*@ requires n > 0; */
void f(int n) { assert(n > 0); }
void (*p)(int) = f;
int main(void) { p(0); }
