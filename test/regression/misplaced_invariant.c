// expect: error
int main(void) {
  int i = 0;
  //@ loop invariant i == 0;
  i++;
}
