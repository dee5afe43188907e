// expect: proved
// Behaviors, and the claim that they cover all cases.
/*@ requires x > -1000;
    behavior up: assumes x >= 0; ensures \result == x;
    behavior down: assumes x < 0; ensures \result == -x;
    complete behaviors;
    disjoint behaviors; */
int size(int x) { return x < 0 ? -x : x; }
