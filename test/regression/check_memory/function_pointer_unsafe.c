// expect: refuted
// flags: --check-memory
// A call needs a pointer to a function.
int nondet_int(void);

static void idle(void) {}

int main(void) {
  void (*hook)(void) = nondet_int() ? idle : 0;
  hook();
}
