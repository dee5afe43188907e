// expect: not proved
// A flexible member of a static is memory that assigns speaks of.
struct { int n; int data[]; } table = {1, {7}};
int last;
/*@ assigns last; */
void f(int c) { *(c ? &table.data[0] : &last) = 1; }
