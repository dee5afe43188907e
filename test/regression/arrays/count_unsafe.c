// expect: refuted
/*@ requires n >= 0 && \valid_read(v + (0 .. n - 1));
    ensures \result == \numof(0, n - 1, \lambda integer k; v[k] > limit); */
int above(const int *v, int n, int limit) {
  int count = 0;
  for (int i = 0; i < n; i++)
    if (v[i] >= limit) count++;
  return count;
}
