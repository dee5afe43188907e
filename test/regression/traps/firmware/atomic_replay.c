// expect: refuted
// The replay must build with GCC, which has no __c11_atomic_fetch_add.
#include <assert.h>
#include <stdatomic.h>

int main(void) {
  atomic_int count = 0;
  atomic_fetch_add(&count, 1);
  assert(atomic_load(&count) == 0);
}
