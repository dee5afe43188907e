// expect: not proved
// No overflow of an address may hide a value of a bound variable.
int table[1000];
void f(void) {
  //@ assert \forall integer k; table[4 * k + 1] == table[4 * k + 1] && k < 1 << 62;
}
