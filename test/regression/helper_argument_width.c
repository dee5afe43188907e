// expect: proved
// The argument of a helper is converted to its parameter.
void reach_error(void) {}
void __VERIFIER_assert(long long cond) {
  if (!cond)
    reach_error();
}

int main(void) { __VERIFIER_assert(1LL << 32); }
