// expect: proved
// Outside code never learns of the array.
#include <assert.h>
#include <string.h>

unsigned next(void);
void attach(int *);
void poll_device(void);
static int private_words[2000], shared_words[2000];

int main(void) {
  unsigned slot = next() % 2000;
  attach(shared_words);
  memset(private_words, 0, sizeof private_words);
  poll_device();
  assert(private_words[slot] == 0);
}
