// expect: refuted
// The limit of one bound variable comes through another.
/*@ predicate sorted(int *v, integer n) = \forall integer i, j; 0 <= i < j < n ==> v[i] <= v[j]; */
/*@ requires n >= 0; ensures sorted(v, n); */
void ramp(int *v, int n) {
  for (int i = 0; i < n; i++)
    v[i] = i % 4;
}
