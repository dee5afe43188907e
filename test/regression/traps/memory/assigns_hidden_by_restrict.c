// expect: refuted
// A write through a restrict pointer breaks assigns \nothing.
/*@ requires \valid(p); assigns \nothing; */
void set(int *restrict p) { *p = 1; }
