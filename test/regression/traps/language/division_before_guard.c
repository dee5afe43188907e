// expect: not proved
// flags: --check-overflow
// An argument that divides may be evaluated before one that exits.
#include <stdlib.h>
int nonzero(int d) {
  if (d == 0)
    exit(0);
  return d;
}
int share(int d) { return 100 / d; }
void use(int a, int b) {}
int main(int argc, char** argv) { use(nonzero(argc - 1), share(argc - 1)); }
