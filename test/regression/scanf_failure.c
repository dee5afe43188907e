// expect: proved
// A conversion that fails writes nothing.
#include <assert.h>
#include <stdio.h>
int main(void) {
  int x = 0;
  if (scanf("%d", &x) != 1)
    assert(x == 0);
}
