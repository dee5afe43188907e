// expect: not proved
// Two unspecified values need not be equal.
void f(int n, int d) {
  //@ assert \forall integer k; 0 <= k < n && d == 0 ==> k % d == k / d;
}
