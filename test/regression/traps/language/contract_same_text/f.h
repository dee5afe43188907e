/*@ requires a > 0; */
void f(int a, int b);
