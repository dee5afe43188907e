// expect: proved
// No bit is shifted out.
#include <assert.h>
unsigned input(void);

int main(void) {
  unsigned byte = input(), count = input();
  if (byte <= 255 && count <= 24)
    assert((byte << count) >> count == byte);
}
