// expect: refuted
// One more byte is let in than the end of the frame allows.
#include <assert.h>

unsigned char next_byte(void);

enum { IDLE, LENGTH, PAYLOAD, END };

int main(void) {
  unsigned char state = IDLE, length = 0, left = 0, filled = 0, sum = 0;
  for (;;) {
    unsigned char byte = next_byte();
    if (state == IDLE) {
      filled = 0;
      if (byte == 0x7E)
        state = LENGTH;
    } else if (state == LENGTH) {
      length = left = byte;
      for (int bit = 0; bit < 8; bit++)
        sum = sum & 1 ? sum >> 1 ^ 0x8C : sum >> 1;
      state = IDLE;
      if (left > 0 && left <= 41)
        state = PAYLOAD;
    } else if (state == PAYLOAD) {
      filled++;
      if (--left == 0)
        state = END;
    } else {
      assert(length <= 40 && filled <= 40);
      state = IDLE;
    }
  }
}
