// expect: refuted
// flags: --check-memory
// A local dies where a jump leaves its block.
int main(void) {
  int outer = 0, *p = &outer;
  for (;;) {
    int inner = 1;
    p = &inner;
    *p = 2;
    goto done;
  }
done:
  return *p;
}
