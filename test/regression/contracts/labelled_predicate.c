// expect: proved
// A predicate of two states, at a label of C.
/*@ predicate reversed{K,L}(int *v, integer n) =
      \forall integer k; 0 <= k < n ==> \at(v[k], L) == \at(v[n - 1 - k], K); */
int unknown(void);
static void reverse(int *v, int n) {
Before:
  for (int i = 0; i < n / 2; i++) {
    int kept = v[i];
    v[i] = v[n - 1 - i];
    v[n - 1 - i] = kept;
  }
  //@ assert reversed{Before,Here}(v, n);
}
int main(void) {
  int v[4] = {unknown(), unknown(), unknown(), unknown()};
  reverse(v, 4);
}
