// expect: not proved
// flags: --check-memory
// An offset from null is no address of a device.
struct big { char gap[8192]; volatile int field; };
int main(void) {
  struct big *p = 0;
  return p->field;
}
