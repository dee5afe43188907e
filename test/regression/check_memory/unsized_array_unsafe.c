// expect: unknown
// flags: --check-memory
// Another file decides the size of this array.
extern int table[];

int main(void) { return table[2]; }
