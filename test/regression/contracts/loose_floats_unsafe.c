// expect: not proved
// flags: -- -ffast-math
// One approximation may not stand for a result at every index.
/*@ requires n == 2; ensures \sum(0, n - 1, \lambda integer k; (int)v[k]) % 2 == 0; */
void f(const float *v, int n) {}
