// expect: not proved
// A struct of bytes that is passed by value may hold a pointer.
#include <assert.h>
#include <string.h>
struct message { unsigned char payload[16]; };
void post(struct message);
int main(void) {
  int reply = 0, *p = &reply;
  struct message m = {0};
  memcpy(m.payload, &p, sizeof p);
  post(m);
  assert(reply == 0);
}
