// expect: refuted
// An empty struct may be copied.
#include <assert.h>
struct e {
} a, b;
struct e f(struct e v) { return v; }
int main(void) {
  a = f(b);
  assert(sizeof a == 1);
}
