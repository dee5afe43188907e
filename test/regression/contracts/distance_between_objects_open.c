// expect: not proved
int one[4], other[4];
void f(int n) {
  //@ assert \forall integer k; n <= k ==> k - n >= 0 && &one[0] - &other[0] != 4;
}
