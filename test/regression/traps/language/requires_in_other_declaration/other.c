/*@ requires n > 0; */
void send(int n);
void ok(void) { send(1); }
