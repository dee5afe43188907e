// expect: proved
// flags: --check-memory
// A variable-length array ends where its length says.
int nondet_int(void);

int main(void) {
  int n = nondet_int();
  if (n < 1)
    return 0;
  int a[n];
  for (int i = 0; i < n; i++)
    a[i] = i;
}
