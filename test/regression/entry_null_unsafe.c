// expect: refuted
// A pointer parameter may be null.
/*@ 
    ensures \result == 0; */
int reset(int *p) {
  if (!p)
    return -1;
  return *p = 0;
}
