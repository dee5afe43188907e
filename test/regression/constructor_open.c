// expect: unknown
// A constructor runs before main.
#include <assert.h>

static int ready;
__attribute__((constructor)) void start(void) { ready = 1; }

int main(void) { assert(!ready); }
