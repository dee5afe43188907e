// expect: refuted
#include <assert.h>
int main(void) {
  int sent = 0;
  for (int frame = 0; frame < 700; frame++) {
    int length = unknown();
    for (sent = 0; sent < length; sent++)
      if (unknown() == 5)
        return 0;
  }
  assert(sent <= 900);
}
