// expect: not proved
// Only `main`'s argument is known to meet the precondition, so the library by itself gets no
// promise.
/*@ requires v >= 0;
    ensures \result == v && \result >= 0;
    assigns \nothing; */
int convert(int v);
void poll(int v);

int hook(int v) { return convert(v); }

int main(void) { poll(1); }
