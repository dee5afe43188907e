// expect: not proved
// setenv changes environ.
#include <assert.h>
#include <stdlib.h>
extern char** environ;
int main(void) {
  environ = 0;
  setenv("A", "1", 1);
  assert(environ == 0);
}
