// The C that a replay begins with. It includes no header, whose declarations might contradict
// those of an old program.

#include "frontend/replay/Host.h"

namespace invgen::frontend::replay {

const std::string_view basicRuntime = R"(
#pragma GCC diagnostic ignored "-Wpragmas"
#pragma GCC diagnostic ignored "-Wunknown-warning-option"
#pragma GCC diagnostic ignored "-Wimplicit-function-declaration"
#pragma GCC diagnostic ignored "-Wimplicit-int"
#pragma GCC diagnostic ignored "-Wint-conversion"
#pragma GCC diagnostic ignored "-Wincompatible-pointer-types"
#pragma GCC diagnostic ignored "-Wreturn-type"
#pragma GCC diagnostic ignored "-Wreturn-mismatch"

typedef unsigned invgen_size_t;
typedef int invgen_ssize_t;
extern int invgen_print(int, const char *, ...) __asm__("dprintf");
extern void invgen_exit(int) __asm__("exit");

static void invgen_assert(int holds, const char *property) {
  if (!holds) {
    invgen_print(2, "%s\n", property);
    invgen_exit(1);
  }
}

static void invgen_assume(int holds) {
  if (!holds) {
    invgen_print(2, "the run ended, and no property failed\n");
    invgen_exit(0);
  }
}

/* Defines name(), which gives the values in name_runs, each as many times as it says. */
#define INVGEN_QUEUE(name, type)                                                 \
  static type name(void) {                                                       \
    static unsigned long long run, used;                                         \
    if (run == sizeof name##_runs / sizeof *name##_runs)                         \
      return invgen_assume(++used < 1000), 0;                                    \
    return ++used < name##_runs[run].times ? name##_runs[run].value              \
                                           : (used = 0, name##_runs[run++].value); \
  }

/* The goto or switch that is under way. */
static int invgen_jump;
)";

const std::string_view intrinsicRuntime = R"(
/* Arm's instructions, for a host that lacks them. */
extern unsigned invgen_primask;
static inline long long invgen_saturated(long long value, long long low, long long high) {
  return value < low ? low : value > high ? high : value;
}
#define __builtin_arm_ssat(x, n) ((int)invgen_saturated((int)(x), -(1LL << ((n) - 1)), (1LL << ((n) - 1)) - 1))
#define __builtin_arm_usat(x, n) ((unsigned)invgen_saturated((int)(x), 0, (1LL << (n)) - 1))
#define __builtin_arm_qadd(x, y) ((int)invgen_saturated((long long)(int)(x) + (int)(y), -2147483648LL, 2147483647))
#define __builtin_arm_qsub(x, y) ((int)invgen_saturated((long long)(int)(x) - (int)(y), -2147483648LL, 2147483647))
#define __builtin_arm_clz(x) ({ unsigned invgen_word = (x); invgen_word ? __builtin_clz(invgen_word) : 32; })

/* Clang's spellings of atomic operations. */
#ifndef __clang__
#define _Value __val
#define __c11_atomic_init(at, value) __atomic_store_n(at, value, __ATOMIC_RELAXED)
#define __c11_atomic_load __atomic_load_n
#define __c11_atomic_store __atomic_store_n
#define __c11_atomic_exchange __atomic_exchange_n
#define __c11_atomic_compare_exchange_strong(at, old, value, ...) __atomic_compare_exchange_n(at, old, value, 0, __VA_ARGS__)
#define __c11_atomic_compare_exchange_weak __c11_atomic_compare_exchange_strong
#define __c11_atomic_fetch_add __atomic_fetch_add
#define __c11_atomic_fetch_sub __atomic_fetch_sub
#define __c11_atomic_fetch_and __atomic_fetch_and
#define __c11_atomic_fetch_or __atomic_fetch_or
#define __c11_atomic_fetch_xor __atomic_fetch_xor
#define __c11_atomic_thread_fence __atomic_thread_fence
#define __c11_atomic_signal_fence __atomic_signal_fence
#endif
)";

const std::string_view numberRuntime = R"(
/* Annotations use exact arithmetic. A number is sign * top / bottom, or NaN if the sign is 2. */
typedef struct { int size; unsigned *digit; } invgen_natural;
typedef struct { int sign; invgen_natural top, bottom; } invgen_number;
static unsigned invgen_digits[1 << 24], invgen_digits_used;

static int invgen_separated(const volatile void *a, const volatile void *a_end,
                            const volatile void *b, const volatile void *b_end) {
  return a_end <= a || b_end <= b || a_end <= b || b_end <= a;
}

static invgen_natural invgen_new(int size) {
  invgen_natural a = {size, invgen_digits + invgen_digits_used};
  invgen_assume((invgen_digits_used += size) < 1 << 24);
  while (size--) a.digit[size] = 0;
  return a;
}
static invgen_natural invgen_trim(invgen_natural a) {
  while (a.size && !a.digit[a.size - 1]) a.size--;
  return a;
}
static unsigned long long invgen_at(invgen_natural a, int i) { return i < a.size ? a.digit[i] : 0; }
static invgen_natural invgen_word(unsigned long long value, int shift) {
  invgen_natural a = invgen_new(shift / 32 + 3);
  for (; value; value >>= 1, shift++) a.digit[shift / 32] |= (unsigned)(value & 1) << shift % 32;
  return invgen_trim(a);
}
static int invgen_order(invgen_natural a, invgen_natural b) {
  for (int i = a.size + b.size; i--;)
    if (invgen_at(a, i) != invgen_at(b, i)) return invgen_at(a, i) < invgen_at(b, i) ? -1 : 1;
  return 0;
}
/* sum = a + sign * b */
static invgen_natural invgen_sum(invgen_natural sum, invgen_natural a, int sign, invgen_natural b) {
  long long carry = 0;
  for (int i = 0; i < sum.size; i++, carry >>= 32)
    sum.digit[i] = carry += invgen_at(a, i) + sign * invgen_at(b, i);
  return invgen_trim(sum);
}
static invgen_natural invgen_product(invgen_natural a, invgen_natural b) {
  invgen_natural c = invgen_new(a.size + b.size);
  for (int i = 0; i < a.size; i++) {
    unsigned long long carry = 0;
    for (int j = 0; j <= b.size; j++, carry >>= 32)
      c.digit[i + j] = carry += c.digit[i + j] + a.digit[i] * invgen_at(b, j);
  }
  return invgen_trim(c);
}
static invgen_natural invgen_quotient(invgen_natural a, invgen_natural b) {
  invgen_natural quotient = invgen_new(a.size), rest = invgen_new(b.size + 1);
  for (int bit = 32 * a.size; bit--;) {
    invgen_sum(rest, rest, 1, rest);
    rest.digit[0] |= a.digit[bit / 32] >> bit % 32 & 1;
    if (invgen_order(rest, b) >= 0)
      invgen_sum(rest, rest, -1, b), quotient.digit[bit / 32] |= 1u << bit % 32;
  }
  return invgen_trim(quotient);
}

static invgen_number invgen_make(int sign, invgen_natural top, invgen_natural bottom) {
  return (invgen_number){sign == 2 || top.size ? sign : 0, top, bottom};
}
static invgen_number invgen_unsigned(unsigned long long value) {
  return invgen_make(1, invgen_word(value, 0), invgen_word(1, 0));
}
static invgen_number invgen_negate(invgen_number a) {
  return invgen_make(a.sign == 2 ? 2 : -a.sign, a.top, a.bottom);
}
static invgen_number invgen_signed(long long value) {
  return value < 0 ? invgen_negate(invgen_unsigned(-(unsigned long long)value)) : invgen_unsigned(value);
}
/* An infinity counts as 2^1024. */
static invgen_number invgen_real(double value) {
  int exponent = 1025;
  double fraction = value - value == 0 ? __builtin_frexp(__builtin_fabs(value), &exponent) : 0.5;
  return invgen_make(value != value ? 2 : value < 0 ? -1 : 1,
                     invgen_word(fraction * 0x1p53, exponent > 53 ? exponent - 53 : 0),
                     invgen_word(1, exponent < 53 ? 53 - exponent : 0));
}
static int invgen_is_nan(invgen_number a, invgen_number b) { return a.sign == 2 || b.sign == 2; }
static invgen_number invgen_multiply(invgen_number a, invgen_number b) {
  return invgen_make(invgen_is_nan(a, b) ? 2 : a.sign * b.sign, invgen_product(a.top, b.top),
                     invgen_product(a.bottom, b.bottom));
}
static invgen_number invgen_divide(invgen_number a, invgen_number b) {
  return invgen_multiply(a, invgen_make(b.sign ? b.sign : 2, b.bottom, b.top));
}
static invgen_number invgen_add(invgen_number a, invgen_number b) {
  invgen_natural x = invgen_product(a.top, b.bottom), y = invgen_product(b.top, a.bottom);
  int first = invgen_order(x, y) >= 0;
  return invgen_make(invgen_is_nan(a, b) ? 2 : first ? a.sign : b.sign,
                     invgen_sum(invgen_new(x.size + y.size + 1), first ? x : y,
                                a.sign == b.sign ? 1 : -1, first ? y : x),
                     invgen_product(a.bottom, b.bottom));
}
static invgen_number invgen_subtract(invgen_number a, invgen_number b) {
  return invgen_add(a, invgen_negate(b));
}
/* -1, 0 or 1, and 2 if either is NaN. */
static int invgen_compare(invgen_number a, invgen_number b) { return invgen_subtract(a, b).sign; }
static invgen_number invgen_decimal(const char *digits) {
  invgen_number a = invgen_unsigned(0);
  for (; *digits; digits++)
    a = invgen_add(invgen_multiply(a, invgen_unsigned(10)), invgen_unsigned(*digits - '0'));
  return a;
}
static invgen_number invgen_truncate(invgen_number a) {
  return a.sign == 2 ? a : invgen_make(a.sign, invgen_quotient(a.top, a.bottom), invgen_word(1, 0));
}
static invgen_number invgen_remainder(invgen_number a, invgen_number b) {
  return invgen_subtract(a, invgen_multiply(b, invgen_truncate(invgen_divide(a, b))));
}
static invgen_number invgen_floor(invgen_number a) {
  invgen_number whole = invgen_truncate(a);
  return invgen_subtract(whole, invgen_unsigned(invgen_compare(whole, a) == 1));
}
static invgen_number invgen_ceil(invgen_number a) { return invgen_negate(invgen_floor(invgen_negate(a))); }
static invgen_number invgen_abs(invgen_number a) { return a.sign < 0 ? invgen_negate(a) : a; }
static invgen_number invgen_min(invgen_number a, invgen_number b) {
  return a.sign == 2 || invgen_compare(a, b) == 1 ? b : a;
}
static invgen_number invgen_max(invgen_number a, invgen_number b) {
  return a.sign == 2 || invgen_compare(a, b) < 0 ? b : a;
}
/* The low 64 bits of the integer part. */
static long long invgen_bits(invgen_number a) {
  a = invgen_truncate(a);
  return a.sign * (invgen_at(a.top, 1) << 32 | invgen_at(a.top, 0));
}
static long double invgen_approximate(invgen_number a) {
  long double top = 0, bottom = 0;
  for (int i = a.top.size; i--;) top = top * 0x1p32 + a.top.digit[i];
  for (int i = a.bottom.size; i--;) bottom = bottom * 0x1p32 + a.bottom.digit[i];
  return a.sign == 2 ? __builtin_nan("") : a.sign * top / bottom;
}
static invgen_number invgen_pow(invgen_number a, invgen_number b) {
  invgen_number result = invgen_unsigned(1);
  if (invgen_compare(b, invgen_truncate(b)))
    return invgen_real(__builtin_pow(invgen_approximate(a), invgen_approximate(b)));
  for (long long n = invgen_bits(invgen_abs(b)); n; n >>= 1, a = n ? invgen_multiply(a, a) : a)
    if (n & 1) result = invgen_multiply(result, a);
  return b.sign < 0 ? invgen_divide(invgen_unsigned(1), result) : result;
}
)";

} // namespace invgen::frontend::replay
