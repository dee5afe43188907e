// expect: refuted
/*@ requires low <= high; ensures \result == \sum(0, high - 1, \lambda integer k; p[k]) -
                                             \sum(0, low - 1, \lambda integer k; p[k]); */
long total(const short *p, int low, int high) {
  long sum = 0;
  for (int i = low; i < high; i++)
    sum += p[i];
  return sum;
}
