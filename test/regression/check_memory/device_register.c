// expect: proved
// flags: --check-memory
// A volatile access at a fixed address is valid, but not one from null.
struct port {
  volatile unsigned in, out;
};

static void set(struct port *port) { port->out = 1; }

int main(void) { set((struct port *)0x40000000); }
