// expect: refuted
// The greatest and the least of a range.
/*@ requires n > 0;
    ensures \result == \max(0, n - 1, \lambda integer k; v[k]);
    ensures \result >= \min(0, n - 1, \lambda integer k; v[k]); */
int largest(const int *v, int n) {
  int best = v[0];
  for (int i = 1; i < n; i++)
    if (v[i] > v[i - 1])
      best = v[i];
  return best;
}
