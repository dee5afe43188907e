// expect: refuted
// A witness must lie inside the range.
#include <stddef.h>
/*@ ensures \result <==> \exists size_t k; k < n && v[k] == key; */
int has(const int *v, size_t n, int key) {
  for (size_t i = 1; i < n; i++)
    if (v[i] == key)
      return 1;
  return 0;
}
