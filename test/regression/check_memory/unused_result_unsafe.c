// expect: refuted
// flags: --check-memory
// A replay makes a call whose result nothing uses.
#include <string.h>

int main(void) {
  char text[2] = {'a', 'b'};
  strlen(text);
}
