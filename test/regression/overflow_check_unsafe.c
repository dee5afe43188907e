// expect: refuted
// flags: --check-overflow
// --check-overflow respects short circuits.
int unknown(void);

int main(void) {
  int x = unknown();
  return x > 0 && x < 2000000 && x * 2000 > 5;
}
