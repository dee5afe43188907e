// expect: proved
// A callee's `requires` is a property of each call.
int unknown(void);

//@ requires d > 0;
static int share(int total, int d) { return total / d; }

int main(void) {
  int d = unknown();
  return d > 0 ? share(100, d) : 0;
}
