// expect: proved
#include <assert.h>
int cube[40][50][60];
int main(void) {
  int base = unknown() % 1000;
  for (int x = 0; x < 40; x++)
    for (int y = 0; y < 50; y++)
      for (int z = 0; z < 60; z++)
        cube[x][y][z] = base + x - y + 2 * z;
  for (int x = 0; x < 40; x++)
    for (int y = 0; y < 50; y++)
      for (int z = 0; z < 60; z++)
        assert(cube[x][y][z] + y == base + x + 2 * z);
}
