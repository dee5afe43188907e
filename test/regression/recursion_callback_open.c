// expect: unknown
// A function that only a recursion calls through a pointer is not refuted on its own.
#include <assert.h>

static void visit(int n) { assert(n > 0); }

static void walk(int n, void (*f)(int)) {
  if (n > 0) {
    f(n);
    walk(n - 1, f);
  }
}

int depth(void);
int main(void) { walk(depth(), visit); }
