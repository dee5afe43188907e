// expect: refuted
// A step function keeps the invariant of the state that it is given.
struct filter { double y; int n; };

/*@ requires -1 <= u <= 1 && -2 <= f->y <= 2;
    ensures -2 <= f->y <= 2;
    assigns f->y; */
void step(struct filter *f, double u) { f->y = 0.5 * f->y + 1.5 * u; }
