// expect: proved
// A swap is right even if its pointers alias; one by arithmetic is not.
/*@ requires \valid(a) && \valid(b);
    ensures *a == \old(*b) && *b == \old(*a);
    assigns *a, *b; */
void swap(int *a, int *b) {
  int t = *a; *a = *b; *b = t;
}
