// expect: not proved
// vsscanf writes through the pointers in a va_list.
#include <assert.h>
#include <stdarg.h>
#include <stdio.h>
void parse(const char* format, ...) {
  va_list list;
  va_start(list, format);
  vsscanf("7", format, list);
  va_end(list);
}
int main(void) {
  int n = 0;
  parse("%d", &n);
  assert(n == 0);
}
