// expect: refuted
// flags: --check-memory
// A precondition gives a parameter its extent.
/*@ requires \valid(a + (0 .. n - 1)); */
void clear(int *a, int n) {
  for (int i = 0; i <= n && n > 0; i++)
    a[i] = 0;
}
