// expect: refuted
/*@ requires low <= high; ensures \result == \sum(low, high, \lambda integer k; p[k]); */
long total(const short *p, int low, int high) {
  long sum = 0;
  for (int i = low; i < high; i++)
    sum += p[i];
  return sum;
}
