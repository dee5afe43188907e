// expect: refuted
#include <assert.h>
int nondet_int(void);
int main(void) {
  int n = nondet_int();
  if (n < 1 || n > 1000) return 0;
  long squares[n];
  squares[0] = 0;
  for (int i = 1; i < n; i++) squares[i] = squares[i - 1] + 2 * i + 1;
  for (int i = 0; i < n; i++) assert(squares[i] == i * i);
}
