#include "frontend/clang/CommandLine.h"

#include <algorithm>
#include <array>

namespace invgen::frontend {

namespace {

/// `first` comes before the system's headers and `last` after them. Those in `last` let the
/// host's C library stand in for that of a target whose own is not installed. Where it
/// cannot, those in `small` do.
constexpr auto headers = std::to_array<BuiltInHeader>({
    {"first/assert.h", R"(
#if __has_include_next(<assert.h>)
#include_next <assert.h>
#endif
#undef assert
void __invgen_assert(_Bool);
void __invgen_disabled_assert(_Bool);
#ifdef NDEBUG
#define assert(...) __invgen_disabled_assert((__VA_ARGS__))
#else
#define assert(...) __invgen_assert((__VA_ARGS__))
#endif
)"},
    {"last/gnu/stubs.h", ""},
    {"last/gnu/stubs-32.h", ""},
    {"last/bits/endianness.h", "#define __BYTE_ORDER __BYTE_ORDER__\n"},
    {"last/bits/wordsize.h", R"(
#if __SIZEOF_INT__ != 4
#error this target's C library is not installed: name its headers with -isystem, or use -ffreestanding
#elif __SIZEOF_LONG__ == 8
#define __WORDSIZE 64
#else
#define __WORDSIZE 32
#define __WORDSIZE32_SIZE_ULONG 0
#define __WORDSIZE32_PTRDIFF_LONG 0
#endif
#define __WORDSIZE_TIME64_COMPAT32 0
)"},
    {"small/assert.h", "#define static_assert _Static_assert\n"},
    {"small/math.h", R"(
#pragma once
#define INFINITY __builtin_inff()
#define HUGE_VAL __builtin_huge_val()
#define NAN __builtin_nanf("")
#define M_PI 3.14159265358979323846
#define isnan(x) __builtin_isnan(x)
#define isinf(x) __builtin_isinf(x)
#define isfinite(x) __builtin_isfinite(x)
double fabs(double), floor(double), ceil(double), trunc(double), round(double), sqrt(double),
  sin(double), cos(double), tan(double), atan(double), exp(double), log(double),
  fmin(double, double), fmax(double, double), fmod(double, double), pow(double, double),
  atan2(double, double);
float fabsf(float), floorf(float), ceilf(float), truncf(float), roundf(float), sqrtf(float),
  sinf(float), cosf(float), tanf(float), atanf(float), expf(float), logf(float),
  fminf(float, float), fmaxf(float, float), fmodf(float, float), powf(float, float),
  atan2f(float, float);
)"},
    {"small/stdio.h", R"(
#include <stddef.h>
#define EOF (-1)
int printf(const char *, ...), sprintf(char *, const char *, ...),
  snprintf(char *, size_t, const char *, ...), puts(const char *), putchar(int), getchar(void);
)"},
    {"small/stdlib.h", R"(
#include <stddef.h>
#define EXIT_SUCCESS 0
#define EXIT_FAILURE 1
void *malloc(size_t), *calloc(size_t, size_t), *realloc(void *, size_t), free(void *);
__attribute__((__noreturn__)) void abort(void), exit(int);
int abs(int), atoi(const char *);
long labs(long);
)"},
    {"small/string.h", R"(
#include <stddef.h>
void *memcpy(void *, const void *, size_t), *memmove(void *, const void *, size_t),
  *memset(void *, int, size_t);
int memcmp(const void *, const void *, size_t), strcmp(const char *, const char *),
  strncmp(const char *, const char *, size_t);
char *strcpy(char *, const char *), *strncpy(char *, const char *, size_t),
  *strchr(const char *, int);
size_t strlen(const char *);
)"},
});

/// Old programs use what Clang 19 rejects by default, and GCC still takes.
constexpr auto ownFlags = std::to_array<std::string_view>(
    {"-w", "-Wno-implicit-function-declaration", "-Wno-implicit-int", "-Wno-int-conversion",
     "-Wno-incompatible-function-pointer-types", "-Wno-return-type", "-Wno-return-mismatch",
     "-fbracket-depth=4000", "-ferror-limit=10", "-fno-spell-checking", "-fno-caret-diagnostics"});

/// The types of a file that GCC has preprocessed.
constexpr auto gccTypes = std::to_array<std::string_view>(
    {"-D_Float32=float", "-D_Float64=double", "-D_Float32x=double", "-D_Float64x=long double",
     "-D_Float128=long double", "-D__malloc__(...)=__malloc__"});

/// The keywords of IAR's and Keil's compilers that Clang has another word for. Any other is an
/// error.
constexpr auto vendorKeywords = std::to_array<std::string_view>(
    {"-D__weak=__attribute__((__weak__))", "-D__root=__attribute__((__used__))",
     "-D__irq=__attribute__((__interrupt__))", "-D__noreturn=_Noreturn", "-D__forceinline=__inline",
     "-D__ramfunc=", "-D__intrinsic=", "-D__nounwind="});

} // namespace

std::span<const BuiltInHeader> builtInHeaders() { return headers; }

Words clangFlags(const std::string& file, const Build& build, DataModel dataModel) {
  const std::string builtIn(builtInDirectory);
  Words flags{"-isystem", builtIn + "first"};
  flags.insert(flags.end(), ownFlags.begin(), ownFlags.end());
  if (file.ends_with(".i"))
    flags.insert(flags.end(), gccTypes.begin(), gccTypes.end());
  if (build.family == Family::Iar || build.family == Family::Armcc)
    flags.insert(flags.end(), vendorKeywords.begin(), vendorKeywords.end());
  if (!build.triple.empty())
    flags.push_back("--target=" + build.triple);
  append(flags, build.flags);
  append(flags, build.tentativeFlags);
  if (dataModel != DataModel::Target)
    flags.emplace_back(dataModel == DataModel::ILP32 ? "-m32" : "-m64");

  Words libraries = build.libraryDirectories;
  if (build.needsOwnLibrary()) {
    libraries.push_back(builtIn + "small");
    if (std::ranges::count(flags, "--sysroot") == 0)
      flags.emplace_back("-nostdlibinc");
  } else {
    append(libraries, {builtIn + "last", "/usr/include/" INVGEN_MULTIARCH, "/usr/include"});
  }
  for (const std::string& library : libraries)
    append(flags, {"-idirafter", library});
  return flags;
}

} // namespace invgen::frontend
