// expect: proved
// flags: --check-memory
// A block of an earlier call stays valid only until it is freed.
#include <stdlib.h>

static char *buffer;

void start(void) { buffer = malloc(4); }

/*@ requires \valid(buffer); */
void stop(void) {
  char *scratch = malloc(4);
  free(scratch);
  *buffer = 0;
}
