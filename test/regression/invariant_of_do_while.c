// expect: proved
// The invariant of a do-while holds at the top of its body.
int main(void) {
  int i = 0;
  //@ loop invariant 0 <= i <= 9;
  do
    i++;
  while (i < 10);
}
