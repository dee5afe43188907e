// expect: not proved
// A function that .init_array lists runs before main.
#include <assert.h>
static int ready;
static void start(void) { ready = 1; }
__attribute__((section(".init_array"), used)) static void (*entry)(void) = start;
int main(void) { assert(ready == 0); }
