// expect: not proved
// A callee moves the range.
int at, a[10];
static void back(void) { at = 0; }
void f(int n) {
  at = 5;
  //@ loop assigns at, n, a[at];
  while (n-- > 0) {
    a[5] = n;
    back();
  }
}
