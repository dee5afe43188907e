// expect: proved
// Predicates, macros and small quantifiers are expanded.
#define COUNT 4
#define SQUARE(v) ((v) * (v))
/*@ logic integer limit(integer k) = \max(SQUARE(k), 1);
    predicate below(int *a, integer n) = \forall integer i; 0 <= i < n ==> a[i] <= limit(i); */

int main(void) {
  int a[COUNT] = {1, 1, 4, 9};
  //@ assert below(a, COUNT) && \exists integer i, j; 0 <= i < j < COUNT && a[i] == a[j];
}
