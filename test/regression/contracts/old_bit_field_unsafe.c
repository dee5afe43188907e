// expect: refuted
// A bit-field has no address of its own.
struct slot { unsigned used : 1, age : 5; };
int unknown(void);
static void age(struct slot *v, int n) {
  for (int i = 0; i < n; i++)
    v[i].used = 0;
  //@ assert \forall integer k; 0 <= k < n ==> v[k].used == \at(v[k].used, Pre);
}
int main(void) {
  struct slot v[2] = {{1, 3}, {unknown(), 4}};
  age(v, 2);
}
