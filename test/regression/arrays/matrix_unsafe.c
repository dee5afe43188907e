// expect: refuted
#include <assert.h>
int nondet_int(void);
int grid[500][400];
int main(void) {
  for (int r = 0; r < 500; r++)
    for (int c = 0; c < 399; c++) grid[r][c] = r - c;
  for (int r = 0; r < 500; r++)
    for (int c = 0; c < 400; c++) assert(grid[r][c] == r - c);
}
