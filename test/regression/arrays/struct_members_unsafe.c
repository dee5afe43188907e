// expect: refuted
#include <assert.h>
int nondet_int(void);
struct point { int x, y; } line[50000];
int main(void) {
  int n = nondet_int();
  if (n > 50000) return 0;
  for (int i = 0; i < n; i++) {
    line[i].x = i;
    line[i].x = 2 * i + 1;
  }
  for (int i = 0; i < n; i++) assert(line[i].y == 2 * line[i].x + 1);
}
