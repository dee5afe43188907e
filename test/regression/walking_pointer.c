// expect: proved
// The pointer stops exactly at the mark.
#include <assert.h>

static int words[500];

int main(void) {
  int *cursor = words;
  while (cursor < words + 400) {
    *cursor = 1;
    cursor += 1;
  }
  assert(cursor - words == 400);
}
