// expect: refuted
// flags: --check-memory
int main(void) {
  int *kept = 0;
  for (int *p = (int[]){1, 0}; *p; p++)
    kept = p;
  return *kept;
}
