// expect: refuted
// The fill may end inside a word.
#include <assert.h>
#include <string.h>

unsigned next(void);
static unsigned words[2000];

int main(void) {
  unsigned count = next() % 1999 + 1;
  unsigned slot = next() % 2000;
  memset(words, 1, count);
  assert(words[slot] == 0 || words[slot] == 0x01010101);
}
