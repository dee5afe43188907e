// expect: unknown
// The greatest of no values is not specified.
/*@ requires n == 0; ensures \max(0, n - 1, \lambda integer k; k) == 0; */
void f(int n) {}
