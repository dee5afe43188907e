// expect: refuted
// A quantifier whose range is a parameter.
/*@ requires n >= 0;
    ensures \forall integer k; 0 <= k < n ==> v[k] == 2 * k; */
void evens(int *v, int n) {
  for (int i = 0; i < n; i++)
    v[i] = i * i;
}
