// expect: not proved
// %n also writes through a va_list.
#include <assert.h>
#include <stdarg.h>
#include <stdio.h>
static void say(const char *format, ...) {
  va_list list;
  va_start(list, format);
  vprintf(format, list);
  va_end(list);
}
int main(void) {
  int width = 0;
  say("abc%n", &width);
  assert(width == 0);
}
