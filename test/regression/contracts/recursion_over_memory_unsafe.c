// expect: refuted
// Once the call is inlined, the recursion has a constant depth.
/*@ logic integer total{L}(int *v, integer lo, integer hi) =
      lo >= hi ? 0 : v[lo] + total{L}(v, lo + 1, hi);
    predicate positive(int *v, integer n) = n <= 0 || (v[n - 1] > 0 && positive(v, n - 1)); */
int unknown(void);
static long add_up(int *v, int n) {
  long s = 0;
  for (int i = 0; i < n; i++)
    s += v[i];
  //@ assert s == total(v, 0, n) && (positive(v, n) ==> s > n);
  return s;
}
int main(void) {
  int v[3] = {unknown(), unknown(), unknown()};
  add_up(v, 3);
}
