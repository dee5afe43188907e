// expect: refuted
// flags: --check-memory
// An atomic operation accesses its object, and not the pointer that it stores.
int nondet_int(void);

int *slot;

int main(void) {
  int **place = nondet_int() ? &slot : 0;
  __atomic_store_n(place, (int *)0, __ATOMIC_RELAXED);
}
