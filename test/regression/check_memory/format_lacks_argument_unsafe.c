// expect: not proved
// flags: --check-memory -w
#include <stdio.h>
int main(void) { printf("%d %s", 1); }
