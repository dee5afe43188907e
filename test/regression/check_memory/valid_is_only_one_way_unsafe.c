// expect: not proved
// flags: --check-memory
// Only a \valid that must hold gives an extent.
/*@ requires (\valid(p) && mode == 1) || mode == 2; */
void set(int *p, int mode) {
  if (p)
    *p = mode;
}
