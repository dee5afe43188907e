// expect: refuted
// The invariant of a do-while holds at the top of its body.
int main(void) {
  int i = 0;
  //@ loop invariant 0 <= i <= 8;
  do
    i++;
  while (i < 10);
}
