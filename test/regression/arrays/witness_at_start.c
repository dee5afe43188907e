// expect: proved
/*@ requires n > 0; ensures \exists integer k; 0 <= k < n && v[k] == \result; */
int least(const int *v, int n) {
  int low = v[0];
  for (int i = 1; i < n; i++)
    if (v[i] < low)
      low = v[i];
  return low;
}
