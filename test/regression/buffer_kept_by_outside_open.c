// expect: not proved
// Outside code keeps the address, and writes after the array is cleared.
#include <assert.h>
#include <string.h>

unsigned next(void);
void attach(int *);
void poll_device(void);
static int private_words[2000], shared_words[2000];

int main(void) {
  unsigned slot = next() % 2000;
  attach(shared_words);
  memset(shared_words, 0, sizeof shared_words);
  poll_device();
  assert(shared_words[slot] == 0);
}
