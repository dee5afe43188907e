// expect: not proved
// The C library calls a malloc that the program defines.
#include <assert.h>
#include <stddef.h>
#include <string.h>
static _Alignas(16) char pool[1 << 16];
static int calls;
void* malloc(size_t size) { return pool + 2048 * calls++; }
void* realloc(void* p, size_t size) { return p; }
void free(void* p) {}
int main(void) {
  calls = 0;
  char* copy = strdup("a");
  assert(calls == 0);
}
