// expect: not proved
// flags: --check-memory
#include <stdio.h>
int main(void) {
  char line[16] = "pump";
  snprintf(line, sizeof line, "a %s", line);
}
