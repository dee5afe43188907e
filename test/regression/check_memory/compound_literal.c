// expect: proved
// flags: --check-memory
// A compound literal lives to the end of its block.
int nondet_int(void);

int main(void) {
  int *p;
  p = (nondet_int(), (int[]){1, 2});
  if (p)
    p[1] = 0;
}
