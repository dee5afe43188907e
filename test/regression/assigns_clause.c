// expect: proved
// `assigns` is checked.
int hits, misses;

//@ assigns hits, misses;
void count(int found) {
  if (found)
    hits++;
  else
    misses++;
}
