// expect: refuted
// A macro that waits for ever on failure is a property, and no assumption.
#define configASSERT(x) if ((x) == 0) { for (;;); }

int main(void) {
  int priority = 9;
  configASSERT(priority < 8);
}
