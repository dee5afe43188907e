// expect: refuted
// Each round of a loop allocates another object.
#include <assert.h>
#include <stdlib.h>
struct node { struct node *next; int value; };
int main(void) {
  struct node *head = 0;
  for (int i = 0; i < 100; i++) {
    struct node *n = malloc(sizeof *n);
    if (!n)
      return 0;
    *n = (struct node){head, i};
    head = n;
  }
  assert(head->next->value == 99);
}
