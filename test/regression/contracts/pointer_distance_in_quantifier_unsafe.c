// expect: refuted
int table[2000];
int main(void) {
  int *p = table;
  //@ loop invariant \forall integer k; 0 <= k <= p - &table[0] ==> table[k] == 3;
  while (p < table + 2000)
    *p++ = 3;
}
