// expect: refuted
#include <assert.h>
int main(void) {
  int a[100000];
  for (int i = 1; i < 100000; i++)
    a[i] = 0;
  for (int i = 0; i < 100000; i++)
    assert(a[i] == 0);
}
