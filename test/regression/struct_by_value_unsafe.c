// expect: refuted
// A struct argument is a copy.
#include <assert.h>
int unknown(void);

typedef struct { int x, y[2]; } point;
static point moved(point p) { p.x++; p.y[1] = p.x; return p; }

int main(void) {
  point a = {.y = {3}}, b = moved(a);
  assert(a.x == 1 && b.y[0] == 3 && moved(b).y[1] == 2);
}
