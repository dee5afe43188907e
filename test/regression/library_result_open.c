// expect: unknown
// A library function that is not modelled gives no false alarm.
#include <assert.h>
#include <string.h>

int main(void) {
  char text[4];
  int n = 1;
  strcpy(text, "ab");
  assert(strlen(text) == 2);
}
