// expect: refuted
// Only a message with a long row of the one byte that is escaped takes more room than was checked.
#include <assert.h>

unsigned char next_byte(void);
int choose(void);
void assume(int);

static int room;

static void send(unsigned char byte, unsigned *checksum) {
  for (int bit = 0; bit < 8; bit++)
    *checksum = *checksum >> 1 ^ ((*checksum ^ byte >> bit) & 1 ? 0xA001 : 0);
  room -= byte == 0x7E ? 2 : 1;
  assert(room >= 0);
}

int main(void) {
  for (unsigned checksum = 0;;) {
    int length = choose();
    room = choose();
    assume(length >= 0 && length <= 40 && room >= 0 && room <= 100);
    if (length + 24 <= room)
      for (int i = 0; i < length; i++)
        send(next_byte(), &checksum);
  }
}
