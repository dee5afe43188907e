// expect: proved
// flags: --check-memory
// A pointer to the local of an earlier round is dangling.
int nondet_int(void);

int main(void) {
  int *last = 0;
  while (nondet_int()) {
    int value = 0;
    last = &value;
    if (last)
      *last = 1;
    last = &value;
  }
}
