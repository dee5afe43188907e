// expect: not proved
// The address of an element may take a whole wide string.
#include <assert.h>
#include <stdio.h>
#include <wchar.h>
int main(void) {
  wchar_t word[4] = {0};
  scanf("%3ls", &word[0]);
  assert(word[1] == 0);
}
