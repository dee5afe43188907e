// expect: refuted
// flags: --check-float
// NaN passes both comparisons.
short to_sample(float level) {
  if (level < -32768 || level > 32767)
    return 0;
  return (short)level;
}
