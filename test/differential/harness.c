/* Runs compiled random programs.

   Each line of standard input asks for a run: `PROGRAM SEED COUNT VALUE...`. The run takes the
   given values, in hexadecimal, and after them random ones. For each run, standard output gets its
   events, `KIND PROBE VALUE`, of which the last has the kind `s` (stopped), `b` (blocked),
   `u` (undefined behaviour) or `l` (too long). Others are inputs, `i` or `f`, and probes, `I` or
   `F`. */

#include <math.h>
#include <setjmp.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { EventLimit = 4096 };

extern int (*const programs[])(void);
/* The linker's bounds of the variables marked KEPT, which each run must find as new. */
extern char __start_kept[], __stop_kept[];
__attribute__((section("kept"))) int taken;
__attribute__((section("kept"))) int events;

static sigjmp_buf ended;
static unsigned long long given[EventLimit];
static unsigned long long state;
static int givenCount, hinted, low, high;
/* One in `patience` Booleans is false, and one in `extremeness` hinted values is at an end. */
static unsigned patience, extremeness;

static void end(char kind) {
  printf("%c 0 0\n", kind);
  siglongjmp(ended, 1);
}

static void onTrap(int signal) {
  (void)signal;
  end('u');
}

static unsigned long long record(char kind, int probe, unsigned long long bits) {
  if (++events > EventLimit)
    end('l');
  printf("%c %d %llx\n", kind, probe, bits);
  return bits;
}

static unsigned long long draw(void) {
  state = (state * 6364136223846793005ULL) + 1442695040888963407ULL;
  return (state >> 32) | (state * 0x9e3779b97f4a7c15ULL & 0xffffffff00000000ULL);
}

static unsigned long long bitsOf(double value) {
  unsigned long long bits;
  memcpy(&bits, &value, sizeof bits);
  return bits;
}

void HINT(int from, int to) {
  hinted = 1;
  low = from;
  high = to;
}

static unsigned long long anyInteger(int isBool) {
  const int wasHinted = hinted;
  hinted = 0;
  if (taken < givenCount)
    return given[taken++];
  if (isBool)
    return draw() % patience != 0;
  if (wasHinted && draw() % extremeness == 0)
    return draw() % 2 ? low : high;
  if (wasHinted)
    return low + (long long)(draw() % (high - low + 1));
  const unsigned long long small = (draw() % 5) - 2;
  switch (draw() % 4) {
  case 0:
    return draw();
  case 1:
    return (1ULL << ((8U << draw() % 4) - 1)) + small;
  default:
    return small;
  }
}

static double anyFloat(void) {
  static const double specials[] = {0, -0.0, 1, NAN, INFINITY, -INFINITY, 3e38, -1e308, 1e-44, 0.1};
  const int wasHinted = hinted;
  const double fraction = (double)(draw() % 1000003) / 1000002;
  double value;
  hinted = 0;
  if (taken < givenCount) {
    memcpy(&value, &given[taken++], sizeof value);
    return value;
  }
  if (!wasHinted)
    return draw() % 2 ? specials[draw() % 10] : (fraction - 0.5) * 200;
  return low + ((high - low) * (draw() % extremeness == 0 ? round(fraction) : fraction));
}

#define INTEGER_INPUT(type, suffix, isBool)                                                        \
  type __VERIFIER_nondet_##suffix(void) { return (type)record('i', 0, (type)anyInteger(isBool)); }
INTEGER_INPUT(_Bool, bool, 1)
INTEGER_INPUT(signed char, char, 0)
INTEGER_INPUT(unsigned char, uchar, 0)
INTEGER_INPUT(short, short, 0)
INTEGER_INPUT(unsigned short, ushort, 0)
INTEGER_INPUT(int, int, 0)
INTEGER_INPUT(unsigned, uint, 0)
INTEGER_INPUT(long, long, 0)
INTEGER_INPUT(long long, longlong, 0)
INTEGER_INPUT(unsigned long long, ulonglong, 0)

static double floatInput(double value) {
  record('f', 0, bitsOf(value));
  return value;
}
float __VERIFIER_nondet_float(void) { return (float)floatInput((float)anyFloat()); }
double __VERIFIER_nondet_double(void) { return floatInput(anyFloat()); }

void __VERIFIER_assume(int condition) {
  if (!condition)
    end('b');
}

/* The C library's own is not instrumented. */
int checkedAbs(int value) {
  if (value == INT32_MIN)
    end('u');
  return abs(value);
}

void probeInteger(int probe, long long value) { record('I', probe, value); }
void probeFloat(int probe, double value) { record('F', probe, bitsOf(value)); }

int main(void) {
  static int program;
  const size_t size = __stop_kept - __start_kept;
  const void* const initial = memcpy(malloc(size), __start_kept, size);
  signal(SIGILL, onTrap);
  signal(SIGTRAP, onTrap);
  signal(SIGFPE, onTrap);
  while (scanf("%d %llu %d", &program, &state, &givenCount) == 3 && givenCount <= EventLimit) {
    for (int i = 0; i < givenCount; i++)
      if (scanf("%llx", &given[i]) != 1)
        return 1;
    memcpy(__start_kept, initial, size);
    if (sigsetjmp(ended, 1) == 0) {
      hinted = 0;
      patience = 2U << draw() % 5;
      extremeness = 1 + (draw() % 3);
      programs[program]();
      end('s');
    }
  }
  return 0;
}
