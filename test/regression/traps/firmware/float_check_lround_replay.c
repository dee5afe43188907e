// expect: refuted
// flags: --check-float --data-model=ILP32
// lround rounds -2147483648.5 away from zero, and so must the check in the replay.
#include <math.h>

long nearest(double x) { return x >= -2147483648.5 && x < 0 ? lround(x) : 0; }
