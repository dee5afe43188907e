// expect: not proved
// A count of 25 loses the top bit.
#include <assert.h>
unsigned input(void);

int main(void) {
  unsigned byte = input(), count = input();
  if (byte <= 255 && count <= 25)
    assert((byte << count) >> count == byte);
}
