/*@ requires a > 0; */
void f(int b, int a) {}
