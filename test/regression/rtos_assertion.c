// expect: proved
// A macro that waits for ever on failure is a property, and no assumption.
#define configASSERT(x) if ((x) == 0) { for (;;); }

int main(void) {
  int priority = 7;
  configASSERT(priority < 8);
}
