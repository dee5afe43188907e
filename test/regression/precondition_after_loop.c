// expect: proved
// Only the invariant of the loop tells whether a run meets the precondition.
void count(void) {
  int i = 0;
  while (unknown())
    if (i < 10)
      i++;
  /* Pre: i >= 10 */
  assert(i == 10);
}
