// expect: refuted
// flags: --check-memory
// ASan misses this.
// The zeros that strncpy adds run into its source.
#include <string.h>
int main(void) {
  char text[16] = "....ab";
  strncpy(text, text + 4, 8);
}
