// expect: proved
// A recursive call is known by its contract.
/*@ requires n >= 0;
    decreases n;
    assigns \nothing;
    ensures \result == 2 * n; */
int twice(int n) { return n == 0 ? 0 : 2 + twice(n - 1); }
