// expect: error
int main(void) {
  { int hidden = 0; }
  //@ assert hidden == 0;
}
