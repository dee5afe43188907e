// expect: proved
// flags: --check-memory
// A copy of a struct reads all of it.
#include <stdlib.h>

struct pair {
  int first, second;
};

int main(void) {
  struct pair *p = calloc(1, sizeof(struct pair)), copy;
  if (p)
    copy = *p;
  free(p);
}
