// expect: proved
// A prototype with a contract changes only what it lists.
#include <assert.h>

int errors, retries;

/*@ assigns *value, errors;
    ensures 0 <= *value <= 9 && errors >= \old(errors); */
void sample(int *value);

int main(void) {
  int v = 0;
  sample(&v);
  assert(retries == 0 && errors >= 0 && v <= 9);
}
