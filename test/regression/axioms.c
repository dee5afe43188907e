// expect: proved
// Axioms are instantiated at each application of a logic function.
/*@ axiomatic Powers {
      logic integer power(integer k);
      axiom first: power(0) == 1;
      axiom next: \forall integer k; k > 0 ==> power(k) == 3 * power(k - 1);
    } */

/*@ requires n >= 0;
    ensures \result == power(n); */
int cube_up(int n) {
  int p = 1;
  //@ loop invariant 0 <= i <= n && p == power(i);
  for (int i = 0; i < n; i++)
    p *= 3;
  return p;
}
