// expect: refuted
// flags: --check-memory
// An access is checked only where it is made.
int nondet_int(void);

int a[8];

int main(void) {
  int i = nondet_int();
  return i >= 0 && a[i] == 0 && i < 8;
}
