// expect: refuted
// Recursion on constants is followed to its end.
#include <assert.h>

static int factorial(int n) { return n < 2 ? 1 : n * factorial(n - 1); }

int main(void) { assert(factorial(7) == 720); }
