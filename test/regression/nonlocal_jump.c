// expect: proved
// setjmp may return twice.
#include <assert.h>
#include <setjmp.h>
static jmp_buf start;
static int passes;

int main(void) {
  assert(++passes == 1);
}
