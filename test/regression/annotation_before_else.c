// expect: error
int main(int n, char **v) {
  if (n > 1)
    n = 1;
  //@ assert n > 5;
  else
    n = 2;
}
