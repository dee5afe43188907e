// expect: not proved
// The library changes its variables, also those that the program declares itself.
#include <assert.h>
#include <stdlib.h>
extern char **environ;
int main(void) {
  char **before = environ;
  setenv("A_NEW_NAME", "1", 1);
  assert(environ == before);
}
