// expect: refuted
// flags: --check-memory
// A length may have the type of sizes.
/*@ requires \valid(to + (0 .. n - 1)) && \valid_read(from + (0 .. n - 2));
    requires n > 1; */
void copy(char *to, const char *from, unsigned long n) {
  while (n--)
    *to++ = *from++;
}
