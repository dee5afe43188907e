// expect: refuted
// flags: --check-overflow
// The quotient of INT_MIN and -1 overflows.
int unknown(void);

int main(void) {
  int a = unknown(), b = unknown();
  if (b != 0)
    a /= b;
  return a;
}
