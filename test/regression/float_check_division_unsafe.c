// expect: refuted
// flags: --check-float
// The divisor may be 0.
float conductance(float ohms) { return ohms >= 0 && ohms <= 1e6f ? 1 / ohms : 0; }
