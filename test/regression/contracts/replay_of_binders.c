// expect: refuted
// The claim is false only if each part has its true value, so the replay must compute them all.
/*@ logic integer swaps(integer a, integer b, integer n) = n <= 0 ? a : swaps(b, a, n - 1);
    logic integer ackermann(integer m, integer n) =
      m == 0 ? n + 1 : n == 0 ? ackermann(m - 1, 1) : ackermann(m - 1, ackermann(m, n - 1));
    logic integer catalan(integer n) =
      n <= 0 ? 1 : \sum(0, n - 1, \lambda integer k; catalan(k) * catalan(n - 1 - k));
    predicate rises(int *a, integer n) = n <= 1 || (a[n - 2] < a[n - 1] && rises(a, n - 1)); */
static int a[100];
int main(void) {
  int n = 0;
  for (; n < 100; n++)
    a[n] = n;
  int *const last = &a[99];
Filled:
  for (int round = 0; round < 2; round++) {
    int i = round;
    do {
      a[i++] *= 2;
      /*@ assert !(round == 1 && i == n && \at(i, LoopEntry) == 1 && \at(*last, LoopCurrent) == 198
            && \at(last, Filled) == last && rises{Filled}(a, n)
            && (\forall integer k; 0 < k < n ==> a[k] == 4 * \at(a[k], Filled) == 2 * \at(a[k], LoopEntry))
            && (\forall int p; 0 < p < n ==> \exists integer q; 0 <= q < p && a[q] + 4 == a[p])
            && \sum(1, n, \lambda integer p; \sum(1, p, \lambda integer q; 1 << 70)) == 5050 << 70
            && \sum(1, n / 10, \lambda integer k; 1.0 / (k * (k + 1))) == 1 - 1.0 / 11
            && \numof(0, n - 1, \lambda integer k; a[k] % 3 == 0) == 34
            && \max(0, n - 1, \lambda integer k; a[k] % 7) == 6
            && \product(1, n / 20, \lambda integer k; -k) == -120
            && swaps(1, 2, n + 1) == 2 && ackermann(2, n / 10) == 23 && catalan(n / 20) == 42); */
    } while (i < n);
  }
}
