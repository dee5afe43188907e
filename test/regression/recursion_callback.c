// expect: proved
// A function that only a recursion calls through a pointer is no entry point.
#include <assert.h>

static void visit(int n) { assert(n > 0); }

static void walk(int n, void (*f)(int)) {
  if (n > 0) {
    f(n);
    walk(n - 1, f);
  }
}

int main(void) { walk(9, visit); }
