// expect: not proved
// flags: --check-float -- --target=thumbv7em-none-eabi
// A value from 65520 up becomes an infinity in half precision.
__fp16 stored;

void store(float x) {
  if (x > 0 && x < 1e6f)
    stored = x * 2;
}
