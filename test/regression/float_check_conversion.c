// expect: proved
// flags: --check-float
// The test rules out NaN and all that is too large.
short to_sample(float level) {
  if (!(level >= -32768 && level <= 32767))
    return 0;
  return (short)level;
}
