// expect: refuted
// main may call itself, and then sees changed globals.
#include <assert.h>
int depth;
int main(int argc, char** argv) {
  assert(argc >= 0);
  if (depth++ < 1)
    main(-1, argv);
}
