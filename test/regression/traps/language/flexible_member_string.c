// expect: refuted
// A string initialises a flexible array member.
#include <assert.h>
struct {
  long n;
  char c;
  char text[];
} s = {2, 1, "ab"};
int main(void) { assert(s.text[0] == 0); }
