// expect: refuted
// flags: --check-memory
// The size of an array is what its length was at the declaration.
int nondet_int(void);

int main(void) {
  int n = nondet_int();
  if (n < 1 || n > 100000)
    return 0;
  char a[n];
  n++;
  for (int i = 0; i < n; i++)
    a[i] = 0;
}
