// expect: proved
#include <assert.h>
int nondet_int(void);
#define N 100000
int first[N], second[N], third[N];
int main(void) {
  for (int i = 0; i < N; i++) first[i] = nondet_int();
  for (int i = 0; i < N; i++) second[i] = first[i];
  for (int i = 0; i < N; i++) third[i] = second[i];
  for (int i = 0; i < N; i++) assert(third[i] == first[i]);
}
