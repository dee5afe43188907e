// expect: unknown
// flags: --check-memory
// Code that is not understood might access anything.
int main(void) {
  void *place = &&end;
  goto *place;
end:
  return 0;
}
