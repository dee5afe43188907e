#include "frontend/build/Triples.h"

#include "frontend/build/Installation.h"

#include <algorithm>
#include <array>

namespace invgen::frontend {

namespace {

/// A target that Clang lacks, and one with the same sizes and alignments.
struct StandIn {
  std::string_view triples;
  std::string_view triple;
  std::string_view flags;
  /// Each is defined as 1.
  std::string_view macros;
  std::string_view hidden;
  std::string_view missing;
};

constexpr std::string_view mipsMacros = "mips _mips __mips* MIPS* _MIPS* __MIPS* _ABIO32";
constexpr auto standIns = std::to_array<StandIn>({
    {"xtensa xtensa-*", "mipsel-none-elf", "-funsigned-char -fshort-wchar",
     "__XTENSA__ __xtensa__ __XTENSA_EL__", mipsMacros, "__XTENSA_* __XCHAL_*"},
    {"pic30-*", "msp430-elf", "-fsigned-char", "", "MSP430 __MSP430*"},
    {"pic-*", "avr", "", "", "AVR __AVR*"},
});

/// The last of the flags that name the processor and have one of the patterns, or else nothing.
std::string processorFlag(const Build& build, std::string_view patterns) {
  const Words& flags = build.tentativeFlags;
  const auto found = std::find_if(flags.rbegin(), flags.rend(),
                                  [&](const std::string& flag) { return matches(flag, patterns); });
  return found == flags.rend() ? "" : *found;
}

/// Flags that were made for a cross compiler tell its target, though they do not name it.
std::string impliedTriple(const Build& build) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 4> hints{{
      {"-mcpu=cortex-m* -mcpu=cortex-r* -mcpu=arm* -mthumb -marm -mfloat-abi=*", "arm-none-eabi"},
      {"-mmcu=at* -mmcu=avr*", "avr"},
      {"-mmcu=msp430*", "msp430-elf"},
      {"-march=rv32* -march=rv64*", "riscv-none-elf"},
  }};
  for (const auto& [flags, triple] : hints)
    if (!processorFlag(build, flags).empty())
      return std::string(triple);
  return {};
}

void useStandIn(Build& build, const StandIn& standIn) {
  build.realTriple = std::exchange(build.triple, standIn.triple);
  Words flags = splitAt(standIn.flags, " ");
  append(flags, build.flags);
  build.flags = std::move(flags);
  // They are about the real processor, of which Clang knows nothing.
  std::erase_if(build.tentativeFlags, [](const auto& flag) { return flag.starts_with("-m"); });
  for (const std::string& macro : splitAt(standIn.macros, " "))
    build.macros.defined[macro] = "1";
  build.macros.hidden += std::string(standIn.hidden) + " ";
  build.macros.missing += std::string(standIn.missing) + " ";
}

} // namespace

void settleTriple(Build& build, const Options& options) {
  std::string& triple = build.triple;
  if (triple.empty() && build.family == Family::Unnamed)
    triple = impliedTriple(build);
  if (needsOwnLibrary(triple) && build.libraryDirectories.empty())
    build.libraryDirectories = Installation("/usr/bin/cc", "").libraryDirectories(triple);

  // One RISC-V compiler serves both widths, and its default processor is its builder's choice.
  if (matches(triple, "riscv-* riscv32-* riscv64-*")) {
    const std::string processor = processorFlag(build, "-march=rv32* -march=rv64*");
    const bool isWide =
        processor.empty() ? triple.starts_with("riscv64") : processor.starts_with("-march=rv64");
    triple.replace(0, triple.find('-'), isWide ? "riscv64" : "riscv32");
    build.floats.mayHaveFma |= processor.empty();
  }
  // So is the floating unit of an ARM compiler for an operating system.
  if (matches(triple, "arm* thumb*") && triple.ends_with("hf"))
    build.floats.mayHaveFma |= processorFlag(build, "-mfpu=*").empty();

  build.floats.asksForI386 |= matches(triple, "i386* i486* i586* i686*");
  // Unlike Clang, GCC does not take SSE2 for granted there.
  if (build.floats.asksForI386 &&
      matches(triple.empty() ? INVGEN_MULTIARCH : triple, "x86_64* i*") &&
      build.family <= Family::Gcc && options.dataModel != DataModel::LP64)
    build.tentativeFlags.insert(build.tentativeFlags.begin(), "-march=i686");

  for (const StandIn& standIn : standIns)
    if (matches(triple, standIn.triples))
      useStandIn(build, standIn);
}

bool needsOwnLibrary(const std::string& triple) {
  return matches(triple, "avr* msp430*") || triple.find("-windows") != std::string::npos ||
         triple.find("-mingw") != std::string::npos;
}

} // namespace invgen::frontend
