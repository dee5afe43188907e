// expect: refuted
// flags: --check-memory
// A compound literal lives to the end of its block.
int main(void) {
  int *p;
  { p = (int[]){1, 2}; }
  if (p)
    p[1] = 0;
}
