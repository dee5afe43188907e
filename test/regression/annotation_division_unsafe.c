// expect: refuted
// Division in an annotation truncates, and may be by zero without ending a run.
//@ ensures d == 0 || -7 / 2 == -4 && -7 % 2 == -1;
void keep(int d) {}
