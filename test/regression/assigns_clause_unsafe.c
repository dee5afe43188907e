// expect: refuted
// `assigns` is checked.
int hits, misses;

//@ assigns hits;
void count(int found) {
  if (found)
    hits++;
  else
    misses++;
}
