// expect: not proved
// A function that assigns nothing may return its argument as a number.
#include <assert.h>
#include <stdint.h>
/*@ assigns \nothing; */
uintptr_t handle_of(int *p);
int main(void) {
  int x = 0;
  *(int *)handle_of(&x) = 1;
  assert(x == 0);
}
