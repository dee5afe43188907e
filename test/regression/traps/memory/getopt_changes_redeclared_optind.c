// expect: not proved
// Declaring optind again does not keep getopt from changing it.
#include <assert.h>
#include <unistd.h>
extern int optind;
int main(void) {
  char *arguments[] = {"a", "-x", 0};
  optind = 1;
  getopt(2, arguments, "x");
  assert(optind == 1);
}
