// expect: unknown
// A run that skips a label has no value there.
void f(int skips) {
  int x = 0;
  if (skips)
    goto after;
Before:
  x = 0;
after:
  //@ assert \at(x, Before) == 0;
  ;
}
