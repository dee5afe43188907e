// expect: not proved
// %ls writes a whole string from the element whose address it is given.
#include <assert.h>
#include <stdio.h>
#include <wchar.h>
int main(void) {
  wchar_t w[16] = {0};
  scanf("%15ls", &w[0]);
  assert(w[1] == 0);
}
