// expect: proved
// Globals are arbitrary outside main, unless const.
const int gain = 2;

//@ ensures \result == 2;
int get(void) { return gain; }
