// expect: refuted
// Two declarations may give one name to different parameters.
#include "f.h"

int main(void) { f(-1, 1); }
