// expect: not proved
// flags: --check-memory
// The jump stands before the declaration, but comes after it in the run.
int main(void) {
  int *p = 0;
  {
  again:
    if (p) goto done;
    int inner = 1;
    p = &inner;
    goto again;
  }
done:
  return *p;
}
