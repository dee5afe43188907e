// expect: error
// In a comment 0.1 is one tenth, which no float is.
//@ requires gain == 0.1;
void scale(float gain) { assert(gain < 1); }
