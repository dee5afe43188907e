// expect: refuted
// A pointer parameter may lead to a global.
int level;

//@ ensures level == 0;
void clear(int *out) {
  level = 0;
  *out = 7;
}
