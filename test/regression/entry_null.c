// expect: proved
// A pointer parameter may be null.
/*@ requires \valid(p);
    ensures \result == 0; */
int reset(int *p) {
  if (!p)
    return -1;
  return *p = 0;
}
