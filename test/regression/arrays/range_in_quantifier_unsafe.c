// expect: refuted
int level[900];
int main(void) {
  for (;;) {
    unsigned at = unknown();
    int next = unknown();
    if (at < 900 && 0 <= next && next <= 50)
      level[at] = next;
    //@ assert \forall integer k; 0 <= k < 900 ==> level[k] < 50;
  }
}
