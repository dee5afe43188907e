// expect: refuted
// Two pointer parameters may be the same.
/*@ requires \valid(a) && \valid(b);
    ensures *a == 1; */
void set(int *a, int *b) {
  *a = 1;
  *b = 2;
}
