// expect: refuted
// The whole of an array is old, and the index is new.
int table[4];
/*@ requires 0 <= i < 4;
    ensures \result == \old(table)[i] && table[i] == 0; */
int take(int i) {
  int value = table[i];
  table[i] = 0;
  return table[i];
}
