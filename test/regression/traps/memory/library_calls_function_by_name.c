// expect: not proved
// A library may call a function of the program by its name.
#include <assert.h>
static int received;
void HAL_UART_RxCpltCallback(void) { received = 1; }
void HAL_UART_IRQHandler(void);
int main(void) {
  HAL_UART_IRQHandler();
  assert(received == 0);
}
