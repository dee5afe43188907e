// expect: not proved
// strtok writes to the string that an earlier call gave it.
#include <assert.h>
#include <string.h>
static char line[8];
void start(void) { strtok(strcpy(line, "a b c"), " "); }
void next(void) {
  char before = line[3];
  strtok(0, " ");
  assert(line[3] == before);
}
