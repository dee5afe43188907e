// expect: not proved
// flags: --check-memory
// A pointer to the local of an earlier round waits in an array.
int main(void) {
  int *seen[3] = {0};
  for (int i = 0; i < 3; i++) {
    int value = 0;
    seen[i] = &value;
    *seen[0] = 1;
  }
}
