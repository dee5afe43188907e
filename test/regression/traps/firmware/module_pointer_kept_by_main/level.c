#include <assert.h>
void keep(int *);
static int level;
void init(void){ keep(&level); }
void check(void){ assert(level==0); }
