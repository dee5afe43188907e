// expect: refuted
// A count is a sum of ones.
/*@ requires n >= 0;
    ensures \result == \numof(0, n - 1, \lambda integer k; v[k] > 0); */
int positives(const int *v, int n) {
  int count = 0;
  for (int i = 0; i < n; i++)
    count += v[i] >= 0;
  return count;
}
