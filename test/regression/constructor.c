// expect: proved
// A constructor runs before main.
#include <assert.h>

static int ready;
void start(void) { ready = 1; }

int main(void) { assert(!ready); }
