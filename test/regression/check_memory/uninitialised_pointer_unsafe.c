// expect: refuted
// flags: --check-memory
// A pointer with one target may still be uninitialised.
int nondet_int(void);

int main(void) {
  int x, *p;
  if (nondet_int())
    p = &x;
  *p = 1;
}
