// expect: not proved
// flags: --check-memory
// A test for null does not make an uninitialised pointer valid.
int nondet_int(void);

int main(void) {
  int x, *p;
  if (nondet_int())
    p = &x;
  if (p)
    *p = 1;
}
