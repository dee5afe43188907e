#include "frontend/build/FloatRules.h"

#include "frontend/build/Steps.h"

namespace invgen::frontend {

namespace {

/// Of IAR, TI and Keil: those that Clang follows, and those about diagnostics or the choice of
/// instructions.
constexpr std::string_view knownVendorPragmas =
    "STDC GCC clang once pack push_macro pop_macro weak bitfields* message warning region "
    "endregion diag_* cstat_* CHECK_MISRA RESET_MISRA push pop language* system_include "
    "anon_unions no_anon_unions required* inline* no_inline optimize* unroll* O0 O1 O2 O3 Otime "
    "Ospace FUNC_ALWAYS_INLINE FUNC_CANNOT_INLINE UNROLL CODE_SECTION";

/// Any processor that is not known to lack fused multiply-add may have it.
bool mayHaveFma(const Build& build, const ProcessorMacros& processor) {
  if (hasOneOf(processor, "__AVR__ __MSP430__"))
    return false;
  if (build.floats.mayHaveFma)
    return true;
  if (hasOneOf(processor, "__x86_64__ __i386__"))
    return hasOneOf(processor, "__FMA__ __FMA4__ __AVX512F__");
  if (hasOneOf(processor, "__arm__"))
    return hasOneOf(processor, "__ARM_FP");
  return !hasOneOf(processor, "__riscv") || hasOneOf(processor, "__riscv_flen __riscv_zfinx");
}

/// The arguments of `optimize` are flags without their `-f`.
void applyOptimize(Build& build, Target& target, const Words& options, const std::string& quoted) {
  Words flags;
  for (const std::string& option : options)
    flags.push_back(option.starts_with('-')                 ? option
                    : option.starts_with('O')               ? "-" + option
                    : isOneOf(option, "0 1 2 3 s g z fast") ? "-O" + option
                                                            : "-f" + option);
  Build asked;
  sortFlags(asked, flags, "");
  // GCC before version 12 forgets the command line's `-ffp-contract` here.
  build.floats.contracts = true;
  if (!asked.floats.looseCause.empty())
    build.floats.looseCause = quoted;
  target.hasStrictAliasing &= std::erase(asked.flags, "-fno-strict-aliasing") == 0;
  std::erase(asked.flags, "-fstrict-aliasing");
  if (!asked.flags.empty() || !asked.errors.empty() || !asked.unsignedBitFieldsCause.empty())
    build.refuse(quoted);
  else if (!asked.doubts.empty())
    build.doubt(quoted);
}

} // namespace

bool usesX87(const Build& build, const ProcessorMacros& processor, DataModel dataModel) {
  const FloatFlags& flags = build.floats;
  if (!hasOneOf(processor, "__x86_64__ __i386__"))
    return false;
  if (!flags.unit.empty() && flags.unit != "sse")
    return true;
  // `--data-model` changes the widths of types, and nothing else.
  const bool isI386 = hasOneOf(processor, "__i386__");
  if (isI386 && dataModel == DataModel::ILP32 && !flags.asksForI386)
    return false;
  return !hasOneOf(processor, "__SSE2__") || (isI386 && flags.unit.empty() && build.mayBeGcc());
}

void setFloats(Target& target, const Build& build, const ProcessorMacros& processor,
               DataModel dataModel) {
  const FloatFlags& flags = build.floats;
  target.looseFloatsCause = flags.looseCause;
  if (flags.looseCause.empty() && usesX87(build, processor, dataModel))
    target.looseFloatsCause = "x87 arithmetic";
  if (flags.looseCause.empty() && hasOneOf(processor, "__m68k__"))
    target.looseFloatsCause = "the excess precision of the 68881";
  const bool contracts = flags.contracts.value_or(build.family != Family::Gcc || !flags.isIsoMode);
  // Clang's optimiser fuses constants on any processor.
  const bool mayBeClang =
      build.family == Family::Clang || build.family == Family::Unnamed || build.isClangCl;
  const bool fuses = mayHaveFma(build, processor) || (mayBeClang && flags.isOptimised);
  target.floats = !target.looseFloatsCause.empty() ? Target::Floats::Loose
                  : contracts && fuses             ? Target::Floats::Fused
                                                   : Target::Floats::Rounded;
}

void applyPragma(Build& build, Target& target, const std::string& text) {
  const Words words = splitAt(text, " \t\r\n\\(),\"");
  const std::string quoted = "'" + text + "'";
  if (build.isVendors() && build.family != Family::Msvc && !words.empty() &&
      !isOneOf(words[0], knownVendorPragmas))
    build.doubt("the pragma " + quoted);
  if (words.size() < 2)
    return;
  const std::string kind = words[0] + ":" + words[1];
  const Words rest(words.begin() + 2, words.end());
  const auto says = [&](std::string_view patterns) { return hasOneOf(words, patterns); };
  FloatFlags& floats = build.floats;
  if (kind == "GCC:optimize")
    applyOptimize(build, target, rest, quoted);
  if (kind == "GCC:target" || (kind == "clang:attribute" && says("target __target__")))
    floats.mayHaveFma = true;
  if (isOneOf(kind, "STDC:FP_CONTRACT fp_contract:* clang:fp float_control:*") &&
      says("ON DEFAULT on fast"))
    floats.contracts = true;
  if ((kind == "GCC:target" &&
       says("fpmath=387* fpmath=both fpmath=sse+387 no-sse no-sse2 recip")) ||
      (kind == "clang:fp" && says("reassociate reciprocal") && says("on")) ||
      (kind == "clang:fp" && says("double extended")) ||
      (kind == "float_control:precise" && says("off")) ||
      (kind == "STDC:FENV_ROUND" && !says("FE_TONEAREST FE_DYNAMIC")))
    floats.looseCause = quoted;
  if (says("scalar_storage_order") && !says("default"))
    build.refuse(quoted);
  // IAR's, which Clang would ignore.
  if (isOneOf(words[0], "bitfields bitfields=*") && !says("default bitfields=default"))
    build.refuse(quoted);
}

} // namespace invgen::frontend
