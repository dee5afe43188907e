// expect: refuted
/*@ requires n > 0 && \separated(to + (0 .. n - 1), from);
    ensures \forall integer k; 0 <= k < n ==> to[k] == \old(from[k]); */
void copy(char *to, const char *from, int n) {
  while (n-- > 0)
    *to++ = *from++;
}
