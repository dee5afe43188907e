// expect: not proved
// A restrict pointer may point to a global that the code never names.
int level;
/*@ requires \valid(p);
    ensures level == \old(level); */
void set(int *restrict p) { *p = 1; }
