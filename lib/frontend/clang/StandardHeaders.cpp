#include "frontend/clang/StandardHeaders.h"

#include "frontend/build/Words.h"

#include <array>
#include <filesystem>

namespace invgen::frontend {

namespace {

/// `first` comes before the system's headers and `last` after them. Those in `last` let the
/// host's C library stand in for that of a target whose own is not installed. Where it
/// cannot, those in `small` do.
constexpr auto builtInHeaders = std::to_array<std::pair<std::string_view, std::string_view>>({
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

/// With the common extensions of glibc and newlib.
constexpr std::string_view libraryHeaders =
    "aio alloca assert byteswap complex cpio ctype dirent dlfcn endian err errno error execinfo "
    "fcntl features features-time64 fenv float fmtmsg fnmatch ftw getopt glob grp iconv ieeefp "
    "ifaddrs inttypes iso646 langinfo libgen limits locale malloc math memory monetary mqueue "
    "netdb newlib nl_types poll pthread pwd reent regex sched search semaphore setjmp signal spawn "
    "stdalign stdarg stdatomic stdbit stdbool stdc-predef stddef stdint stdio stdlib stdnoreturn "
    "string strings sysexits syslog tar termios tgmath threads time uchar ucontext ulimit unistd "
    "utime utmpx values wchar wctype wordexp";
constexpr std::string_view libraryFolders =
    "arpa asm asm-generic bits gnu linux machine net netinet ssp sys";

} // namespace

llvm::IntrusiveRefCntPtr<llvm::vfs::FileSystem> filesWithBuiltInHeaders() {
  const auto memory = llvm::makeIntrusiveRefCnt<llvm::vfs::InMemoryFileSystem>();
  for (const auto& [name, text] : builtInHeaders) {
    const std::string path = std::string(builtInDirectory).append(name);
    memory->addFile(path, 0, llvm::MemoryBuffer::getMemBuffer(text, path));
  }
  const auto both =
      llvm::makeIntrusiveRefCnt<llvm::vfs::OverlayFileSystem>(llvm::vfs::getRealFileSystem());
  both->pushOverlay(memory);
  return both;
}

bool isInSystemDirectory(std::string_view path) {
  const std::size_t end = path.find("-eabi/include/");
  const bool isInToolchain =
      end != std::string_view::npos && path.substr(path.rfind('/', end) + 1).starts_with("arm");
  return isOneOf(path, "/usr/include/* /usr/lib/*") || isInToolchain;
}

bool isStandardHeader(std::string_view path) {
  if (!isInSystemDirectory(path))
    return false;
  const std::string normal = std::filesystem::path(path).lexically_normal();
  if (llvm::StringRef(normal).contains("/lib/gcc/"))
    return true;
  llvm::StringRef name = llvm::StringRef(normal).split("/include/").second;
  if (const auto [folder, rest] = name.split('/');
      !rest.empty() && (folder.contains("-linux-") || folder == "newlib"))
    name = rest;
  if (name.contains('/'))
    return isOneOf(name.split('/').first, libraryFolders);
  return name.starts_with("_") || isOneOf(name.rsplit('.').first, libraryHeaders);
}

} // namespace invgen::frontend
