// expect: refuted
// flags: --check-memory
// A search may find nothing.
#include <string.h>

char nondet_char(void);

int main(void) {
  char text[] = "key=value";
  text[3] = nondet_char();
  char *sign = strchr(text, '=');
  *sign = 0;
}
