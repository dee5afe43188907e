// expect: proved
#include <assert.h>
int from[5000], to[5000];
int main(void) {
  for (int i = 0; i < 5000; i++)
    from[i] = unknown();
  for (int i = 0; i < 5000; i++)
    to[i] = from[i];
  assert(to[3000] == from[3000]);
}
