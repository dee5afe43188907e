// expect: proved
/*@ requires n > 0 && \valid(to + (0 .. n - 1)) && \valid(from + (0 .. n - 1));
    requires \separated(to + (0 .. n - 1), from + (0 .. n - 1));
    ensures \forall integer k; 0 <= k < n ==> to[k] == \old(from[k]); */
void copy(int *to, const int *from, int n) {
  for (int i = 0; i < n; i++) to[i] = from[i];
}
