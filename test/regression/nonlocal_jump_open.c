// expect: unknown
// setjmp may return twice.
#include <assert.h>
#include <setjmp.h>
static jmp_buf start;
static int passes;

int main(void) {
  setjmp(start);
  assert(++passes == 1);
  longjmp(start, 1);
}
