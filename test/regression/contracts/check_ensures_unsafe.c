// expect: refuted
// A caller may not rest on a `check ensures`.
/*@ assigns \nothing; ensures \result >= 0; check ensures \result > 0; */
int level(void);
int main(void) {
  int x = level();
  //@ assert x > 0;
}
