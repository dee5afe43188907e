// expect: proved
// flags: --check-memory
// What alloca gives cannot be freed.
#include <stdlib.h>

static void release(void *p) { free(p); }

int main(void) { release(malloc(4)); }
