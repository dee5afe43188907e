// expect: proved
// A `check requires` binds the callers, and gives the body nothing.
/*@ check requires x > 0;
    check ensures \result >= 0; */
int size(int x) { return x < 0 ? 0 : x; }
int main(void) { return size(1); }
