// expect: not proved
// A flexible member may begin in the padding of its struct.
struct packet { int length; char kind; char data[]; };
/*@ requires \valid(p);
    assigns p->length; */
void put(struct packet *p) { p->length = 1; p->data[0] = 1; }
