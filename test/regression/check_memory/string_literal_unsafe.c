// expect: refuted
// flags: --check-memory
// A string literal cannot be written.
int main(void) {
  char *text = "abc";
  text[1] = 0;
}
