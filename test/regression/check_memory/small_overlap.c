// expect: proved
// flags: --check-memory
// A replay makes a copy that a compiler would inline.
#include <string.h>

int main(void) {
  char text[16] = {0};
  memcpy(text + 4, text, 4);
}
