// expect: proved
// Each entry of a loop, and each round, has values of its own.
/*@ requires 0 <= n <= 1000; */
void count(int n) {
  int x = 0;
  for (int round = 0; round < n; round++) {
    //@ loop invariant x == \at(x, LoopEntry) + 2 * (i - \at(i, LoopEntry));
    for (int i = round; i < n; i++) {
      x += 2;
      //@ assert x == \at(x, LoopCurrent) + 2;
    }
  }
}
