// expect: refuted
// A decimal in an annotation is exact, and the double 0.1 is larger.
int main(void) {
  double x = 0.1;
  //@ assert x <= 0.1 && (float)x == 0.1f;
}
