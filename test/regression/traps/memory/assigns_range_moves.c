// expect: refuted
// The range of an assigns is that of the function's start.
int n, a[4];
/*@ requires 0 <= n < 3; assigns n, a[n]; */
void push(void) { a[++n] = 1; }
