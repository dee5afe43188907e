// expect: not proved
// The length of an array parameter is evaluated on entry.
#include <assert.h>
int calls;
int length(void) { return ++calls; }
void f(int a[][length()]) {}
int main(void) {
  int a[1][1];
  f(a);
  assert(calls == 0);
}
