// expect: not proved
// flags: --check-float
// 99 does not fit four bits.
struct { unsigned duty : 4; } reg;

void set(float x) {
  if (x > 0 && x < 100)
    reg.duty = x;
}
