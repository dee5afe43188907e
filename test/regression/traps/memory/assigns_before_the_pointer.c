// expect: refuted
// container_of reaches memory before a parameter.
#include <stddef.h>
struct link { char used; int next; };
struct item { int value; struct link link; };
/*@ requires \valid(l); assigns *l; */
void mark(struct link *l) { ((struct item *)((char *)l - offsetof(struct item, link)))->value = 1; }
