// expect: not proved
// set() is no entry point, so nothing checks set(20), and earlier calls must not assume its assertion.
static int level;

void set(int value) {
  //@ assert value < 10;
  level = value;
}

void reset(void) { set(0); }

void check(void) {
  //@ assert level < 10;
}
