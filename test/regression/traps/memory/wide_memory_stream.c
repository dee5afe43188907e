// expect: not proved
// fflush writes the size of a wide memory stream.
#include <assert.h>
#include <stdio.h>
#include <wchar.h>
int main(void) {
  wchar_t *text;
  size_t size;
  FILE *stream = open_wmemstream(&text, &size);
  fputws(L"abc", stream);
  size = 0;
  fflush(stream);
  assert(size == 0);
}
