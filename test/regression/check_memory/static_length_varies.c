// expect: unknown
// flags: --check-memory
// A run cannot tell how long the array is.
/*@ requires n > 2 && \valid(a); */
int second(int n, int a[static n]) { return a[1]; }
