// expect: not proved
// A recursive call by contract may return the address of a static.
#include <assert.h>
static int root;
/*@ assigns \nothing; */
static int *top(int depth) { return depth > 0 ? top(depth - 1) : &root; }
int main(void) {
  *top(3) = 1;
  assert(root == 0);
}
