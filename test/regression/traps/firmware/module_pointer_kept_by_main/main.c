// expect: not proved
// flags: --function=check
// main writes the variable of level.c through a pointer that it kept.
void init(void), check(void);
static int *kept;
void keep(int *p){ kept=p; }
int main(void){ init(); *kept=1; check(); }
