/* Runs the random programs of the shared library that is its argument.

   Each line of standard input asks for a run: `PROGRAM SEED COUNT VALUE...`. The run takes the
   given values, in hexadecimal, and after them random ones. For each run, standard output gets its
   events in binary, of which the last has the kind `s` (stopped), `b` (blocked), `u` (undefined
   arithmetic), `m` (invalid access) or `l` (too long). Others are inputs, `i` or `f`, and probes,
   `I` or `F`.

   It is linked with ASan's runtime, but is not instrumented itself. */

#define _GNU_SOURCE
#include <dlfcn.h>
#include <link.h>
#include <math.h>
#include <setjmp.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { EventLimit = 4096 };

static sigjmp_buf ended;
static unsigned long long given[EventLimit];
static unsigned long long state;
static int givenCount, taken, events, wasInvalid, hinted, low, high;
/* One in `patience` Booleans is false, and one in `extremeness` hinted values is at an end. */
static unsigned patience, extremeness;

/* ASan goes on after an error, since a new process would cost more than a thousand runs. */
const char* __asan_default_options(void) {
  return "halt_on_error=0:suppress_equal_pcs=0:symbolize=0:print_legend=0:detect_leaks=0:"
         "detect_stack_use_after_return=0:malloc_context_size=0:verify_asan_link_order=0";
}
void __asan_on_error(void) { wasInvalid = 1; }

static void emit(char kind, int probe, unsigned long long bits) {
  const struct {
    int32_t kind, probe;
    uint64_t bits;
  } event = {kind, probe, bits};
  fwrite(&event, sizeof event, 1, stdout);
}

static void end(char kind) {
  emit(wasInvalid ? 'm' : kind, 0, 0);
  siglongjmp(ended, 1);
}

static void onTrap(int signal) {
  (void)signal;
  end('u');
}

static unsigned long long record(char kind, int probe, unsigned long long bits) {
  if (++events > EventLimit || wasInvalid)
    end('l');
  emit(kind, probe, bits);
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

/* Whether an allocation succeeds is an input. */
static int succeeds(void) {
  return (int)record('i', 0, taken < givenCount ? given[taken++] : draw() % 12 != 0);
}
void* checkedMalloc(size_t size) { return succeeds() ? malloc(size) : NULL; }
void* checkedCalloc(size_t count, size_t size) { return succeeds() ? calloc(count, size) : NULL; }

/* The writable segment of the library, which each run must find as new. */
static uint64_t* variables;
static size_t words;

static int findVariables(struct dl_phdr_info* object, size_t size, void* path) {
  (void)size;
  for (int i = 0; i < object->dlpi_phnum && strcmp(object->dlpi_name, path) == 0; i++) {
    const ElfW(Phdr)* const segment = &object->dlpi_phdr[i];
    if (segment->p_type == PT_LOAD && segment->p_flags & PF_W) {
      variables = (uint64_t*)(object->dlpi_addr + segment->p_vaddr);
      words = (segment->p_memsz + sizeof *variables - 1) / sizeof *variables;
    }
  }
  return 0;
}

/* ASan would stop `memcpy` at the gaps that it keeps between variables. */
static void copyVariables(volatile uint64_t* to, const uint64_t* from) {
  for (size_t i = 0; i < words; i++)
    to[i] = from[i];
}

int main(int argc, char** argv) {
  static int program;
  void* const library = argc == 2 ? dlopen(argv[1], RTLD_NOW) : NULL;
  if (library == NULL) {
    fprintf(stderr, "cannot load the programs: %s\n", dlerror());
    return 1;
  }
  int (*const* const programs)(void) = dlsym(library, "programs");
  dl_iterate_phdr(findVariables, argv[1]);
  uint64_t* const initial = calloc(words, sizeof *initial);
  copyVariables(initial, variables);
  signal(SIGILL, onTrap);
  signal(SIGTRAP, onTrap);
  signal(SIGFPE, onTrap);
  while (scanf("%d %llu %d", &program, &state, &givenCount) == 3 && givenCount <= EventLimit) {
    for (int i = 0; i < givenCount; i++)
      if (scanf("%llx", &given[i]) != 1)
        return 1;
    copyVariables(variables, initial);
    if (sigsetjmp(ended, 1) == 0) {
      taken = events = wasInvalid = hinted = 0;
      patience = 2U << draw() % 5;
      extremeness = 1 + (draw() % 3);
      programs[program]();
      end('s');
    }
  }
  return 0;
}
