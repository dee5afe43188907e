// expect: refuted
// flags: --check-float
// The product is finite as a double, and not as a float.
float scaled(double factor) {
  float gain = 2;
  if (factor >= 0 && factor <= 1e3000)
    gain *= factor;
  return gain;
}
