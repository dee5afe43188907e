// expect: unknown
// A definition that never ends must not hang a run.
/*@ logic integer last(int *v, integer n) = n <= 0 ? v[0] : last(v, n + 1); */
/*@ requires n > 0; ensures last(v, n) == 0; */
void f(int *v, int n) {}
