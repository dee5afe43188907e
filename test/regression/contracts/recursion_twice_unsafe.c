// expect: refuted
// A definition that calls itself twice.
/*@ logic integer fib(integer n) = n < 2 ? n : fib(n - 1) + fib(n - 2); */
/*@ requires 0 <= n <= 12; ensures \result == fib(n); */
int fibonacci(int n) {
  int a = 0, b = 1;
  for (int i = 0; i < n; i++) {
    int next = (a + b) % 64;
    a = b;
    b = next;
  }
  return a;
}
