// expect: refuted
// What scanf stores is a write that assigns speaks of.
#include <stdio.h>
int level;
/*@ assigns \nothing; */
void f(void) { scanf("%d", &level); }
