// expect: not proved
// What an earlier round wrote must stay listed.
/*@ requires n >= 0; */
void clear(int *v, int n) {
  //@ loop assigns i, v[i - 1];
  for (int i = 0; i < n; i++)
    v[i] = 0;
}
