// expect: refuted
// flags: --check-memory
// A postcondition is checked after the locals have died.
/*@ ensures \valid(\result); */
int *slot(void) {
  int value;
  int *result = &value;
  return result;
}
