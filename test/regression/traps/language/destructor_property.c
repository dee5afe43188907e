// expect: refuted
// A destructor runs after main.
#include <assert.h>
static int open_files;
__attribute__((destructor)) static void finish(void) { assert(open_files == 0); }
int main(void) { open_files = 1; }
