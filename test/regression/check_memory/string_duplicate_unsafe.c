// expect: refuted
// flags: --check-memory
// A duplicate has the size of its string.
#include <stdlib.h>
#include <string.h>

int main(void) {
  char *copy = strdup("abc");
  if (copy)
    copy[4] = 0;
  free(copy);
}
