// expect: not proved
// A cast wraps inside an index too.
/*@ requires n > 5 && x == 9223372036854775807;
    requires \forall integer k; 0 <= k < 3 ==> a[k] == 0; */
void f(int *a, long x, int n) {
  //@ assert \forall integer k; 0 <= k < 3 ==> a[(long)(x + k) < 0 ? n : k] == 0;
}
