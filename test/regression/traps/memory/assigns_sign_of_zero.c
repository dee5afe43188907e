// expect: not proved
// Changing the sign of a zero changes the object.
double gain;
/*@ requires gain == 0; assigns \nothing; */
void flip(void) { gain = -gain; }
