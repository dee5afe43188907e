// expect: refuted
// A helper whose body differs from the convention is followed.
void reach_error(void);
void __VERIFIER_assert(int cond) {
  if (cond != 0)
    reach_error();
}

int main(void) { __VERIFIER_assert(1); }
