// expect: proved
// flags: --check-memory
// A run gets past operands whose order is open.
static int sum(const int *a, int n) {
  int total = 0;
  for (int i = 0; i < n; i++)
    total |= a[i];
  return total;
}

int main(void) {
  int a[3] = {0}, b[3] = {0};
  int both = sum(a, 3) + sum(b, 3);
  return a[both + 2];
}
