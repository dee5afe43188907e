// expect: refuted
// flags: --check-memory
int main(int argc, char **argv) {
  int outer = 0, *p = &outer;
  int x = ({
    int inner = 1;
    p = &inner;
    if (argc > 0) goto done;
    2;
  });
  p = &outer;
done:
  return *p;
}
