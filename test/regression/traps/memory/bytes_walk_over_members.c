// expect: refuted
// A byte pointer may walk over all members of a struct.
#include <assert.h>
int main(void) {
  struct { char tag[4]; int count; } s = {"abc", 5};
  for (char *p = (char *)&s; p != (char *)(&s + 1); p++)
    *p = 0;
  assert(s.count == 5);
}
