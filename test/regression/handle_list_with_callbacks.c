// expect: proved
// A callback goes into one slot of a table by a parameter, so the links beside it stay known.
#include <assert.h>

int unknown(void);

struct key {
  int (*read)(void);
  void (*on[4])(struct key *, void *);
  void *user;
  struct key *next;
};
static struct key keys[2], *head;
static int presses[2];

static int pin(void) { return unknown() != 0; }
static void count(struct key *key, void *user) {
  int *total = user;
  *total = *total == 9 ? 0 : *total + 1;
}
static void attach(struct key *key, unsigned event, void (*call)(struct key *, void *), void *user) {
  key->read = pin;
  key->on[event] = call;
  key->user = user;
  key->next = head;
  head = key;
}

int main(void) {
  for (int i = 0; i < 2; i++)
    attach(&keys[i], 1, count, &presses[i]);
  for (;;) {
    for (struct key *key = head; key; key = key->next)
      if (key->read() && key->on[1])
        key->on[1](key, key->user);
    assert(presses[0] <= 9 && presses[1] <= 9);
  }
}
