// expect: not proved
// flags: --check-memory
// A \valid_read allows no write.
/*@ requires \valid_read(p); */
void set(int *p) { *p = 1; }
