// expect: refuted
// A definition without a prototype narrows its argument.
#include <assert.h>
int f(c)
unsigned char c;
{
  return c;
}
int main(void) { assert(f(257) == 257); }
