// expect: refuted
// flags: --check-memory
struct pair { int first[1]; int second; };
int get(int i) {
  struct pair both = {{1}, 2};
  return i == 1 ? both.first[i] : 0;
}
