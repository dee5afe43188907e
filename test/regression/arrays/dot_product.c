// expect: proved
/*@ requires n >= 0 && \valid_read(a + (0 .. n - 1)) && \valid_read(b + (0 .. n - 1));
    ensures \result == \sum(0, n - 1, \lambda integer k; a[k] * b[k]); */
long dot(const short *a, const short *b, int n) {
  long sum = 0;
  for (int i = 0; i < n; i++) sum += a[i] * b[i];
  return sum;
}
