// expect: proved
// flags: -- -DSECOND=2
// One assertion that two entry points lead to needs a proof from each.
static void positive(int x) { assert(x > 0); }
void first(void) { positive(1); }
void second(void) { positive(SECOND); }
