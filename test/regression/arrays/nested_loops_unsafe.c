// expect: refuted
#include <assert.h>
int nondet_int(void);
int main(void) {
  int n = nondet_int();
  if (n < 1 || n > 1000) return 0;
  int cells[n];
  for (int i = 0; i < n; i++) cells[i] = 0;
  for (int i = 0; i < n; i++)
    for (int j = i; j < n; j++) cells[j] += 2;
  for (int i = 0; i < n; i++) assert(cells[i] == 2 * n);
}
