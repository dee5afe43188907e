// expect: unknown
// flags: --check-memory --strict
#include <stdlib.h>
/*@ frees p; */
void release(int *p);
int main(void) {
  int *p = malloc(sizeof *p);
  if (!p) return 0;
  release(p);
  return *p;
}
