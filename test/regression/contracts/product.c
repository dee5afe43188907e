// expect: proved
// Few runs, and each evaluates the product.
/*@ requires 0 <= n <= 20;
    ensures \result == \product(1, n, \lambda integer k; k); */
long long factorial(int n) {
  long long p = 1;
  for (int i = 2; i <= n; i++)
    p *= i;
  return p;
}
