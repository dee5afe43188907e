// expect: refuted
// A function is no input merely because its name starts with `unknown_`.
#include <assert.h>
int errors;
int unknown_command(void);
int main(void) {
  unknown_command();
  assert(errors == 0);
}
