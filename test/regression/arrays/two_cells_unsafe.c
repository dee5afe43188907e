// expect: refuted
/*@ requires n > 0 && \valid_read(v + (0 .. n - 1));
    requires \forall integer j, k; 0 <= j <= k < n ==> v[j] <= v[k];
    ensures \result < 0 ==> \forall integer k; 0 <= k < n ==> v[k] != key; */
int search(const int *v, int n, int key) {
  int low = 0, high = n - 1;
  while (low < high) {
    int middle = low + (high - low) / 2;
    if (v[middle] == key) return middle;
    if (v[middle] < key) low = middle + 1; else high = middle - 1;
  }
  return -1;
}
