// expect: not proved
// The length in the type of a compound literal is evaluated.
#include <assert.h>
int main(void) {
  int n = 1;
  void* p = (int(*)[n++]){0};
  assert(n == 1);
}
