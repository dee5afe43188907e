// expect: refuted
// flags: --check-memory
#include <stdlib.h>
static void append(char *text, int count) {
  while (*text)
    text++;
  for (; count > 0; count--)
    *text++ = '*';
  *text = 0;
}
int main(void) {
  int size = unknown(), room = unknown();
  if (room < 1 || size <= room) return 0;
  char *text = calloc(size, 1);
  if (!text) return 0;
  for (int i = 0; i < size - room - 1; i++)
    text[i] = unknown();
  text[size - room - 1] = 0;
  append(text, room + 1);
}
