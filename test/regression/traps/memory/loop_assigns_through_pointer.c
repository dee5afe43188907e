// expect: refuted
// A loop may write a local through a pointer.
int main(void) {
  int x = 0, *p = &x;
  /*@ loop assigns i; */
  for (int i = 0; i < 3; i++)
    ++*p;
}
