// expect: refuted
/*@ requires n >= 0 && \valid(v + (0 .. n - 1));
    ensures \forall integer k; 0 <= k < n ==> v[k] == \old(v[n - 1 - k]); */
void reverse(int *v, int n) {
  for (int i = 0; i < n; i++) {
    int held = v[i];
    v[i] = v[n - 1 - i];
    v[n - 1 - i] = held;
  }
}
