// expect: refuted
int level[200];
int main(void) {
  for (;;) {
    unsigned at = unknown();
    int next = unknown();
    if (at < 200 && 0 <= next && next <= 51)
      level[at] = next;
    //@ assert \forall integer k; 0 <= k < 200 ==> level[k] <= 50;
  }
}
