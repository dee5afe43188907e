// expect: not proved
// A pointer that is written to a file and read back is still valid.
#include <assert.h>
#include <stdio.h>
int main(void) {
  int x = 0, *p = &x, *q = 0;
  FILE* f = tmpfile();
  if (!f)
    return 0;
  fwrite(&p, sizeof p, 1, f);
  rewind(f);
  if (fread(&q, sizeof q, 1, f) == 1)
    *q = 1;
  assert(x == 0);
}
