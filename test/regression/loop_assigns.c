// expect: proved
// `loop assigns` is checked.
int main(void) {
  int sum = 0;
  //@ loop assigns i, sum;
  for (int i = 0; i < 100; i++) {
    int step = i / 50;
    sum += step;
  }
}
