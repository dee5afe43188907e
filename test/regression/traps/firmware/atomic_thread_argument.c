// expect: not proved
// A thread of the program itself sets the flag through its argument.
#include <assert.h>
#include <pthread.h>
#include <stdatomic.h>

static void *worker(void *flag) {
  for (;;)
    atomic_store((atomic_int *)flag, 1);
}

int main(void) {
  static atomic_int flag;
  pthread_t thread;
  pthread_create(&thread, 0, worker, &flag);
  atomic_store(&flag, 0);
  while (!atomic_load(&flag)) {
  }
  assert(0);
}
