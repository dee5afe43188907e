// expect: proved
// The swap moves a low byte up, and leaves 0 below it.
#include <assert.h>
#include <stdint.h>

void send(uint8_t port) { assert(__builtin_bswap16(port) % 256 == 0); }
