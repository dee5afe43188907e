// expect: refuted
// flags: --check-memory
// A null pointer is moved before it is used.
int nondet_int(void);

static void put(char *to) { *to++ = 'a'; }

int main(void) {
  char text[2];
  put(nondet_int() ? text : 0);
}
