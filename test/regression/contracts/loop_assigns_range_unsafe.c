// expect: refuted
// The range of a `loop assigns` grows with the loop.
/*@ requires n >= 0; */
void clear(int *v, int n) {
  //@ loop assigns i, v[0 .. i - 1];
  for (int i = 0; i < n; i++)
    v[i + 1] = 0;
}
