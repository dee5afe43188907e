// expect: not proved
// A pointer that is written to a file and read back is the same pointer.
#include <assert.h>
#include <stdio.h>
int main(void) {
  int x = 0, *p = &x, *q;
  FILE *file = tmpfile();
  fwrite(&p, sizeof p, 1, file);
  rewind(file);
  if (fread(&q, sizeof q, 1, file) == 1)
    *q = 1;
  assert(x == 0);
}
