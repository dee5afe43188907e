// expect: proved
// strncpy writes no more than its size.
#include <assert.h>
#include <string.h>
int main(void) {
  struct {
    char name[8];
    int n;
  } s;
  s.n = 3;
  strncpy(s.name, "a", 8);
  assert(s.n == 3);
}
