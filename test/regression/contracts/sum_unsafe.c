// expect: refuted
// A sum over a range that is a parameter.
/*@ requires n >= 0;
    ensures \result == \sum(0, n - 1, \lambda integer k; v[k]); */
long total(const int *v, int n) {
  long s = 0;
  for (int i = 0; i < n; i++)
    s += v[i / 2 * 2];
  return s;
}
