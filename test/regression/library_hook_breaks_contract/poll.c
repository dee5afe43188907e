#include <assert.h>

int hook(int v);

void poll(int v) { assert(hook(v) >= 0); }
