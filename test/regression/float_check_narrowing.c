// expect: proved
// flags: --check-float
// The product fits a float.
float scaled(double factor) {
  float gain = 2;
  if (factor >= 0 && factor <= 1e30)
    gain *= factor;
  return gain;
}
