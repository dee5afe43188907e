// expect: refuted
// flags: --check-memory
// A \valid is a property of each call.
/*@ requires \valid(buffer + (0 .. n - 1));
    assigns buffer[0 .. n - 1]; */
void receive(char *buffer, int n);

int main(void) {
  char frame[16];
  receive(frame + 4, 13);
}
