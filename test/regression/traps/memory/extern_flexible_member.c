// expect: not proved
// An extern struct with a flexible member is larger than its type.
#include <assert.h>
extern const struct font { int n; int widths[]; } font;
static const int fallback = 8;
int width(int c) {
  const int *p = c >= 0 && c < font.n ? &font.widths[c] : &fallback;
  assert(*p == 8);
  return *p;
}
