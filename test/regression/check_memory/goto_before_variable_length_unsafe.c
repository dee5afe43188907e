// expect: not proved
// flags: --check-memory
// ASan misses this.
int main(int argc, char **argv) {
  int *p = 0;
again:
  if (p) return *p;
  int a[argc > 0 && argc < 9 ? argc : 1];
  a[0] = 1;
  p = a;
  goto again;
}
