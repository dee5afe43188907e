#include "frontend/build/Installation.h"
#include "frontend/build/Steps.h"

#include <array>
#include <utility>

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

/// Flags that were made for a cross compiler tell its target, though they do not name it.
std::string impliedTriple(const Build& build) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 4> hints{{
      {"-mcpu=cortex-m* -mcpu=cortex-r* -mcpu=arm* -mthumb -marm -mfloat-abi=*", "arm-none-eabi"},
      {"-mmcu=at* -mmcu=avr*", "avr"},
      {"-mmcu=msp430*", "msp430-elf"},
      {"-march=rv32* -march=rv64*", "riscv-none-elf"},
  }};
  for (const auto& [flags, triple] : hints)
    if (hasOneOf(build.tentativeFlags, flags))
      return std::string(triple);
  return {};
}

void useStandIn(Build& build, const StandIn& standIn) {
  build.realTriple = std::exchange(build.triple, standIn.triple);
  const Words defaults = splitAt(standIn.flags, " ");
  build.flags.insert(build.flags.begin(), defaults.begin(), defaults.end());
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
  if (build.needsOwnLibrary() && build.libraryDirectories.empty())
    build.libraryDirectories = Installation("/usr/bin/cc", "").libraryDirectories(triple);

  // One RISC-V compiler serves both widths, and its default processor is its builder's choice.
  if (isOneOf(triple, "riscv-* riscv32-* riscv64-*")) {
    bool isWide = triple.starts_with("riscv64");
    constexpr std::string_view processors = "-march=rv32* -march=rv64*";
    for (const std::string& flag : build.tentativeFlags)
      if (isOneOf(flag, processors))
        isWide = flag.starts_with("-march=rv64");
    triple.replace(0, triple.find('-'), isWide ? "riscv64" : "riscv32");
    build.floats.mayHaveFma |= !hasOneOf(build.tentativeFlags, processors);
  }
  // So is the floating unit of an ARM compiler for an operating system.
  if (isOneOf(triple, "arm* thumb*") && triple.ends_with("hf"))
    build.floats.mayHaveFma |= !hasOneOf(build.tentativeFlags, "-mfpu=*");

  build.floats.asksForI386 |= isOneOf(triple, "i386* i486* i586* i686*");
  // Unlike Clang, GCC does not take SSE2 for granted there.
  if (build.floats.asksForI386 &&
      isOneOf(triple.empty() ? INVGEN_MULTIARCH : triple, "x86_64* i*") && build.mayBeGcc() &&
      options.dataModel != DataModel::LP64)
    build.tentativeFlags.insert(build.tentativeFlags.begin(), "-march=i686");

  for (const StandIn& standIn : standIns)
    if (isOneOf(triple, standIn.triples))
      useStandIn(build, standIn);
}

} // namespace invgen::frontend
