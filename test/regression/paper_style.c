// expect: proved
// `^` is a power, and `in` an interval.
void shrink(double x) {
  // PRE: x in [-2, 2]
  x = x / 2;
  /* post: -x^2 ≥ -1 ∧ 2^3^2 == 512 */
}
