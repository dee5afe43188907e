// expect: proved
// In a comment 0.1 is one tenth, which no float is.
//@ requires gain == 0.1f;
void scale(float gain) { assert(gain < 1); }
