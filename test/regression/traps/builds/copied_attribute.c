// expect: not proved
// flags: --strict -- -std=gnu23
// GCC's copy attribute packs the second struct too.
#include <assert.h>

struct [[gnu::packed]] a { char c; int i; };
struct [[gnu::copy((struct a *)0)]] b { char c; int i; };

int main(void) {
  assert(sizeof(struct b) == 8);
}
