// expect: not proved
// A cast may reach a member where the parameter's type has padding.
struct base { char kind; int size; };
struct derived { char kind; char flags; int size; };
/*@ requires \valid(b); assigns \nothing; */
void mark(struct base *b) { ((struct derived *)b)->flags = 1; }
