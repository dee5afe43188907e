// expect: refuted
// flags: --check-memory
// Each object has its own size.
int nondet_int(void);

int main(void) {
  char large[100], small[10];
  int isLarge = nondet_int();
  char *p = isLarge ? large : small;
  for (int i = 0; i < (isLarge ? 100 : 11); i++)
    p[i] = 0;
}
