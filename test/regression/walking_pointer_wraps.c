// expect: proved
// The pointer goes back to the start before it leaves the ring.
#include <assert.h>

int more(void);
static short ring[100];

int main(void) {
  short *head = ring;
  while (more()) {
    assert(head - ring < 100);
    if (++head == ring + 100)
      head = ring;
  }
}
