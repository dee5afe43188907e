// expect: not proved
// %n writes through a pointer in a va_list.
#include <assert.h>
#include <stdarg.h>
#include <stdio.h>
void say(const char* format, ...) {
  va_list list;
  va_start(list, format);
  vprintf(format, list);
  va_end(list);
}
int main(void) {
  int n = 0;
  say("abc%n", &n);
  assert(n == 0);
}
