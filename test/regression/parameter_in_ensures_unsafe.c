// expect: refuted
// In `ensures`, a parameter has the value that it was given.
/*@ requires 0 <= n <= 100;
    ensures \result == n + 1; */
int drain(int n) {
  int steps = 0;
  //@ loop invariant n >= 0 && steps + n == \at(n, Pre);
  for (; n > 0; n--)
    steps++;
  return steps;
}
