// expect: refuted
// Ghost variables, statements and labels.
//@ ghost int calls;
/*@ requires 0 <= n <= 1000 && calls == 0;
    assigns calls;
    ensures \result == 3 * n && calls == 1; */
int triple(int n) {
  int sum = 0;
  /*@ ghost int rounds = 0;
    @ calls++; */
  //@ ghost Start:
  //@ loop invariant sum == 3 * rounds && rounds + n == \at(n, Start) && n >= 0;
  while (n > 0) {
    sum += 3; //@ ghost rounds += n < 5 ? 1 : 2;
    n--;
  }
  return sum;
}
