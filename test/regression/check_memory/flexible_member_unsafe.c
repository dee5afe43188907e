// expect: refuted
// flags: --check-memory
// The last member goes on to the end of its block.
#include <stdlib.h>

int nondet_int(void);

struct packet {
  int length;
  char bytes[];
};

int main(void) {
  int n = nondet_int();
  if (n < 0)
    return 0;
  struct packet *p = malloc(n + 3UL);
  if (!p)
    return 1;
  for (int i = 0; i < n; i++)
    p->bytes[i] = 0;
  free(p);
}
