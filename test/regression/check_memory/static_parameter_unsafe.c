// expect: refuted
// flags: --check-memory
// The `static` of an array parameter gives its extent.
int last(const int a[static 4]) { return a[4]; }
