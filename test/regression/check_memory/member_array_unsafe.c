// expect: refuted
// flags: --check-memory
// An index must stay in its array, and not only in the struct.
int nondet_int(void);

struct record {
  int values[4];
  int count;
};

int main(void) {
  struct record r = {0};
  int i = nondet_int();
  if (0 <= i && i <= 4)
    r.values[i] = 1;
}
