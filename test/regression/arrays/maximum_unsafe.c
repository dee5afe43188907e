// expect: refuted
/*@ requires n > 0 && \valid_read(v + (0 .. n - 1));
    ensures \forall integer k; 0 <= k < n ==> \result <= v[k];
    ensures \exists integer k; 0 <= k < n && v[k] == \result; */
int least(const int *v, int n) {
  int low = 0;
  for (int i = 0; i < n; i++)
    if (v[i] < low) low = v[i];
  return low;
}
