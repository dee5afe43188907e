// expect: refuted
// Proofs use the axioms about a recursive function, and runs its definition.
/*@ logic integer triangle(integer n) = n <= 0 ? 0 : n + triangle(n - 1);
    axiomatic Growth { axiom grows: \forall integer n; triangle(n) >= n; } */
/*@ requires n >= 0; ensures \result == triangle(n) && \result >= n; */
int sum_to(int n) {
  int s = 0;
  //@ loop invariant 0 <= i <= n && s == triangle(i);
  for (int i = 0; i < n; i++)
    s += i % 5 + 1;
  return s;
}
