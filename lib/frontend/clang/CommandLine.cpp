#include "frontend/clang/CommandLine.h"

#include "frontend/syntax/Conventions.h"

#include <algorithm>
#include <array>
#include <filesystem>

namespace invgen::frontend {

namespace {

/// `first` comes before the system's headers and `last` after them. Those in `last` let the
/// host's C library stand in for that of a target whose own is not installed.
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

constexpr auto pathFlags =
    std::to_array<std::string_view>({"-I", "-isystem", "-iquote", "-idirafter", "-isysroot",
                                     "--sysroot=", "--sysroot", "-include", "-imacros"});
constexpr auto valueFlags = std::to_array<std::string_view>({"-D", "-U", "-target"});
constexpr auto joinedFlags = std::to_array<std::string_view>({"--target=", "-fpack-struct"});
constexpr auto processorFlags = std::to_array<std::string_view>(
    {"-mcpu=", "-march=", "-mfpu=", "-mfloat-abi=", "-mabi=", "-mmcu=", "-mthumb", "-marm"});
constexpr std::string_view plainFlags =
    "-m32 -m64 -mx32 -ansi -fsigned-char -funsigned-char -fno-signed-char -fno-unsigned-char "
    "-fshort-enums -fno-short-enums -fshort-wchar -fwrapv -fno-wrapv -fno-strict-overflow "
    "-fms-extensions -ffreestanding -nostdinc -pthread -trigraphs -mbig-endian -mlittle-endian";
/// Their value is the next word, which must not be taken for a flag.
constexpr std::string_view droppedWithValue =
    "-o -x -MF -MT -MQ -Xclang -Xlinker -Xassembler -mllvm --param -include-pch";

template <std::size_t N>
std::string_view prefixOf(const std::string& flag, const std::array<std::string_view, N>& list) {
  const auto found = std::ranges::find_if(list, [&](auto name) { return flag.starts_with(name); });
  return found == list.end() ? std::string_view() : *found;
}

std::string resolved(std::string_view flag, const std::string& path, const Options& options) {
  const std::filesystem::path whole = std::filesystem::path(options.directory) / path;
  std::error_code error;
  // A forced header that is not in the directory is looked for on the include path.
  const bool isSearched = isOneOf(flag, "-include -imacros") && !exists(whole, error);
  return isSearched ? path : whole.string();
}

/// For a flag that is one word.
std::vector<std::string> translated(const std::string& flag, Processor processor) {
  if (flag == "-fsingle-precision-constant")
    return {"-Xclang", "-cl-single-precision-constant"};
  if (flag.starts_with("-Wp,-D") && flag.find(',', 4) == std::string::npos)
    return {flag.substr(4)};
  const bool isCStandard = flag.starts_with("-std=") && flag.find("++") == std::string::npos;
  const bool isProcessor =
      processor == Processor::AsGiven && !prefixOf(flag, processorFlags).empty();
  if (isCStandard || isProcessor || isOneOf(flag, plainFlags) ||
      !prefixOf(flag, joinedFlags).empty())
    return {flag};
  return {};
}

void addUserFlags(std::vector<std::string>& result, const Options& options, Processor processor) {
  const std::vector<std::string>& flags = options.compilerFlags;
  for (std::size_t i = 0; i < flags.size(); ++i) {
    const std::string& flag = flags[i];
    const std::string_view pathFlag = prefixOf(flag, pathFlags);
    const std::string_view name = pathFlag.empty() ? prefixOf(flag, valueFlags) : pathFlag;
    if (isOneOf(flag, droppedWithValue)) {
      ++i;
    } else if (name.empty()) {
      std::ranges::move(translated(flag, processor), std::back_inserter(result));
    } else if (flag != name || i + 1 < flags.size()) {
      const std::string value = flag == name ? flags[++i] : flag.substr(name.size());
      result.emplace_back(name.substr(0, name.find('=')));
      result.push_back(pathFlag.empty() ? value : resolved(name, value, options));
    }
  }
}

} // namespace

std::span<const BuiltInHeader> builtInHeaders() { return headers; }

std::vector<std::string> clangFlags(const std::string& file, const Options& options,
                                    Processor processor) {
  const std::string builtIn(builtInDirectory);
  std::vector<std::string> flags{"-isystem", builtIn + "first"};
  flags.insert(flags.end(), ownFlags.begin(), ownFlags.end());
  if (file.ends_with(".i"))
    flags.insert(flags.end(), gccTypes.begin(), gccTypes.end());
  addUserFlags(flags, options, processor);
  if (options.dataModel != DataModel::Target)
    flags.emplace_back(options.dataModel == DataModel::ILP32 ? "-m32" : "-m64");
  flags.insert(flags.end(),
               {"-idirafter", builtIn + "last", "-idirafter",
                std::string("/usr/include/") + INVGEN_MULTIARCH, "-idirafter", "/usr/include"});
  return flags;
}

std::vector<std::string> flagWarnings(const Options& options) {
  std::vector<std::string> warnings;
  for (const std::string& flag : options.compilerFlags)
    if (isOneOf(flag, "-ffast-math -Ofast -funsafe-math-optimizations -ffinite-math-only "
                      "-fassociative-math -ffp-contract=fast -mfpmath=387 -funsigned-bitfields"))
      warnings.push_back("'" + flag + "' is not modelled: verdicts hold for a build without it");
  return warnings;
}

} // namespace invgen::frontend
