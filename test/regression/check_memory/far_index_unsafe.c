// expect: not proved
// flags: --check-memory
// An index is checked before its product with a size can overflow.
long nondet_long(void);

int main(void) {
  int a[4], *p = a;
  long i = nondet_long();
  if (i == 3L << 60)
    p[i] = 0;
}
