// expect: not proved
// Another argument may be evaluated before one that returns.
#include <assert.h>
int calls;
int count(void) { return ++calls; }
int add(int a, int b) { return a + b; }
int f(int error) {
  return add(({
               if (error)
                 return -1;
               0;
             }),
             count());
}
int main(void) {
  f(1);
  assert(calls == 0);
}
