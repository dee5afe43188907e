// expect: not proved
// A definition that has only a pointer to recur on still depends on it.
/*@ logic integer f(int *p) = *p >= 0 ? *p : f(p); */
/*@ requires \exists integer k; 0 <= k < n && f(a + k) == 1; */
void g(int *a, int n) {
  //@ assert \forall integer k; 0 <= k < n ==> f(a + k) == 1;
}
