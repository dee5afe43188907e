// expect: proved
// `restrict` says nothing of the elements that only the contract reads.
/*@ requires n > 0 && \valid(to + (0 .. n - 1)) && \valid(other + (0 .. n - 1));
    requires \separated(to + (0 .. n - 1), other + (0 .. n - 1));
    ensures \forall integer k; 0 <= k < n ==> other[k] == \old(other[k]); */
void clear(int *restrict to, const int *restrict other, int n) {
  for (int i = 0; i < n; i++) to[i] = 0;
}
