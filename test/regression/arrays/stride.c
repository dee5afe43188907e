// expect: proved
#include <assert.h>
int nondet_int(void);
#include <stdlib.h>
int main(void) {
  int n = nondet_int();
  if (n < 1 || n > 100000) return 0;
  int *marks = calloc(n, sizeof *marks);
  if (!marks) return 0;
  for (int i = 0; i < n; i += 3) marks[i] = i + 1;
  for (int i = 0; i < n; i++) assert(i % 3 != 0 || marks[i] == i + 1);
}
