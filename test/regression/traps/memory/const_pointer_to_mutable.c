// expect: refuted
// Outside code may write through a pointer in a const table.
#include <assert.h>
static int state;
int *const table[] = {&state};
void poke(void);
int main(void) {
  poke();
  assert(state == 0);
}
