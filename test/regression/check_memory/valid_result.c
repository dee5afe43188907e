// expect: proved
// flags: --check-memory
// A postcondition is checked after the locals have died.
/*@ ensures \valid(\result); */
int *slot(void) {
  static int value;
  int *result = &value;
  return result;
}
