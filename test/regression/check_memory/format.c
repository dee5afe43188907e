// expect: proved
// flags: --check-memory
#include <stdio.h>
int main(void) {
  char line[16], name[] = "pump";
  snprintf(line, sizeof line, "%s %*d", name, 3, 7);
  printf("%s: %5.2f%%\n", name, 1.5);
}
