// expect: not proved
// flags: --check-memory
#include <stdio.h>
int main(void) { printf("%d %s", 1); }
