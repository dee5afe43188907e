// expect: not proved
// The operand of va_arg is evaluated.
#include <assert.h>
#include <stdarg.h>
int used;
va_list* count(va_list* list) {
  ++used;
  return list;
}
int first(int n, ...) {
  va_list list;
  va_start(list, n);
  int r = va_arg(*count(&list), int);
  va_end(list);
  return r;
}
int main(void) {
  first(1, 2);
  assert(used == 0);
}
