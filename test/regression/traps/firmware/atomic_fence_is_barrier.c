// expect: not proved
// The device may have written by the time of the fence, as with asm("" ::: "memory").
#include <assert.h>
#include <stdatomic.h>

void attach(int *);
static int done;

int main(void) {
  attach(&done);
  done = 0;
  atomic_thread_fence(memory_order_seq_cst);
  assert(done == 0);
}
