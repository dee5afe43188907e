// expect: refuted
// The swap makes a small number large.
#include <assert.h>
#include <stdint.h>

void send(uint8_t port) { assert(__builtin_bswap16(port) < 256); }
