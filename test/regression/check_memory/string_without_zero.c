// expect: proved
// flags: --check-memory
// The library reads a string up to its zero.
#include <string.h>

int main(void) {
  char text[3] = {'a', 'b', 0};
  return strlen(text);
}
