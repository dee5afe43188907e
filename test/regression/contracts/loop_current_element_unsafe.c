// expect: refuted
// An element as it was at the start of the round.
/*@ requires n >= 0; */
void twice(int *v, int n) {
  int i = 0;
  while (i < n) {
    v[i++] *= 2;
    //@ assert \forall integer k; i - 1 <= k < n ==> v[k] == \at(v[k], LoopCurrent);
  }
}
