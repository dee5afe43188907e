// expect: not proved
// A recursive call by contract may store the address of a static.
#include <assert.h>
static int root, *found;
/*@ assigns found; */
static void find(int depth) {
  if (depth > 0)
    find(depth - 1);
  else
    found = &root;
}
int main(void) {
  find(3);
  *found = 1;
  assert(root == 0);
}
