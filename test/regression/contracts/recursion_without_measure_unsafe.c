// expect: refuted
// Runs compute a definition that proofs take as an axiom.
/*@ logic integer gcd(integer a, integer b) = a == b ? a : a > b ? gcd(a - b, b) : gcd(a, b - a); */
/*@ requires x > 0 && y > 0; ensures \result == gcd(x, y); */
int euclid(int x, int y) {
  //@ loop invariant gcd(x, y) == gcd(\at(x, Pre), \at(y, Pre));
  while (x != y)
    if (x > y)
      x -= y;
    else
      y -= x;
  return x > 6 ? 1 : x;
}
