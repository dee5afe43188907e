// expect: not proved
// getopt advances optind, also where the program declares it again.
#include <assert.h>
#include <unistd.h>
extern int optind;
int main(void) {
  char* args[] = {"p", "-a", 0};
  optind = 1;
  getopt(2, args, "a");
  assert(optind == 1);
}
