// expect: refuted
// Two arrays may overlap without being the same.
/*@ requires \valid(to + (0 .. 1)) && \valid_read(from + (0 .. 1));
    requires to != from;
    ensures to[1] == \old(from[1]); */
void copy(int *to, const int *from) {
  for (int i = 0; i < 2; i++)
    to[i] = from[i];
}
