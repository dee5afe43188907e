// expect: not proved
// flags: --check-memory
/*@ requires \valid(p + (0 ..)); */
int f(int *p) {
  int *none = 0;
  return *none;
}
