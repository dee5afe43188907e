// expect: not proved
// A library may call a function of the program by its name, as a HAL calls its callbacks.
#include <assert.h>
static int received;
void HAL_UART_RxCpltCallback(void) { received = 1; }
void HAL_UART_Poll(void);
int main(void) {
  HAL_UART_Poll();
  assert(received == 0);
}
