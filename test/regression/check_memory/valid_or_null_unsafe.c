// expect: refuted
// flags: --check-memory
// A precondition may allow null.
/*@ requires p == \null || \valid(p); */
void set(int *p) {
  *p = 1;
}
