// expect: not proved
// A restrict pointer may alias a parameter that the code never follows.
/*@ requires \valid(p) && \valid(q) && *q == 0;
    ensures *q == 0; */
void set(int *restrict p, int *q) { *p = 1; }
