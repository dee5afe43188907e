// expect: not proved
// %n writes an int, whatever the pointer was cast from.
#include <assert.h>
#include <stdio.h>
int main(void) {
  int counts[2] = {0, 0};
  char text[8];
  sprintf(text, "abc%n", (int *)&counts);
  assert(counts[0] == 0);
}
