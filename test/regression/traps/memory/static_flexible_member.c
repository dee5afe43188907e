// expect: refuted
// An initialiser makes a static struct with a flexible member larger than its type.
#include <assert.h>
static struct { int n; int data[]; } table = {2, {7, 8}};
int main(int argc, char **argv) {
  int zero = 0;
  int *p = argc > 0 ? &table.data[1] : &zero;
  assert(*p == 0);
}
