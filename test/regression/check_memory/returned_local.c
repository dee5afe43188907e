// expect: proved
// flags: --check-memory
// A local dies with its call.
static int *make(void) {
  static int value = 1;
  int *result = &value;
  return result;
}

int main(void) { return *make(); }
