// expect: refuted
// An old element at a bound index.
/*@ requires n >= 0;
    assigns v[0 .. n - 1];
    ensures \forall integer k; 0 <= k < n ==> v[k] == \old(v[k]) + 1; */
void bump(int *v, int n) {
  for (int i = 0; i < n; i++)
    v[i] = v[i / 2] + 1;
}
