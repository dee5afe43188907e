// expect: not proved
// A walk between the linker's symbols reaches the objects of a section.
#include <assert.h>
static int first __attribute__((section("counters"), used)) = 1;
extern int __start_counters[], __stop_counters[];
int main(void) {
  for (int *p = __start_counters; p < __stop_counters; p++)
    *p = 0;
  assert(first == 1);
}
