// expect: refuted
// A step of 3 passes the mark, as 3 does not divide 400.
#include <assert.h>

static int words[500];

int main(void) {
  int *cursor = words;
  while (cursor < words + 400) {
    *cursor = 1;
    cursor += 3;
  }
  assert(cursor - words == 400);
}
