// expect: refuted
// A pragma packs a struct, in the replay too.
#include <assert.h>

#pragma pack(push, 1) // On the wire.
struct frame { char kind; int length; };
#pragma pack(pop)

int main(void) { assert(sizeof(struct frame) != 5); }
