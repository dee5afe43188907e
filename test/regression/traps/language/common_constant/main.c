// expect: refuted
// flags: -- -fcommon
// A tentative const gives way to a definition.
#include <assert.h>
const int limit;
int main(void) {
  const int* p = &limit;
  assert(*p == 0);
}
