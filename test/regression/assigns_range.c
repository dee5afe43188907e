// expect: proved
// A write to an array of unknown length is checked against the listed range.
/*@ requires \valid(a + (0 .. n - 1));
    assigns a[0 .. n - 1]; */
void clear(int *a, int n) {
  for (int i = 0; i < n; i++)
    a[i] = 0;
}
