// expect: proved
// flags: --check-float
// The divisor is far enough from 0.
float conductance(float ohms) { return ohms >= 0.001f && ohms <= 1e6f ? 1 / ohms : 0; }
