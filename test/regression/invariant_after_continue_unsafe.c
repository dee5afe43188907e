// expect: refuted
// `continue` leads back to the invariant too.
int unknown(void);

int main(void) {
  int i = 0;
  //@ loop invariant i % 2 == 0;
  for (;;) {
    i += 1;
    if (unknown())
      continue;
    i += 1;
  }
}
