// expect: refuted
// Nine calls of push take the count past 8.
#include <assert.h>

static int count;

void push(void) {
  if (count <= 8)
    count++;
}

void pop(void) {
  if (count > 0)
    count--;
}

void check(void) { assert(0 <= count && count <= 8); }
