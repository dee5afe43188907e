// expect: refuted
// flags: --check-memory
// What alloca gives cannot be freed.
#include <alloca.h>
#include <stdlib.h>

static void release(void *p) { free(p); }

int main(void) { release(alloca(4)); }
