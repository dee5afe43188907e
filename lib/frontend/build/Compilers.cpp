#include "frontend/build/Installation.h"
#include "frontend/build/Steps.h"

#include <algorithm>
#include <array>

namespace invgen::frontend {

namespace {

/// A compiler that is known by its whole name.
struct Product {
  std::string_view names;
  /// If not empty, the row applies only with such a flag, in lower case.
  std::string_view withFlag;
  Family family = Family::Unknown;
  /// As GCC flags.
  std::string_view defaults;
  /// `NAME=VALUE`, or `NAME~VALUE` for a guess.
  std::string_view macros;
  /// For Predefined::missing.
  std::string_view missing;
  /// What else is a guess.
  std::string_view guess;
};

constexpr std::string_view iarMacros =
    "__CORE__ __ARM4* __ARM5* __ARM6* __ARM7* __ARM8* __ARMVFP* __CPU_MODE__ __IAR* __TID__";
constexpr std::string_view xcMacros = "__XC* __PIC* __dsPIC* __32M* __SAM* _PIC* _16F* _18F*";

/// The first row that fits applies. `-ffp-mode=std` flushes subnormals to zero, among other things.
constexpr auto knownProducts = std::to_array<Product>({
    {"iccarm", "", Family::Iar, "--target=arm-none-eabi -fshort-enums -funsigned-bitfields",
     "__ICCARM__=1 __IAR_SYSTEMS_ICC__~9 __VER__~9040001", iarMacros},
    {"iccriscv", "", Family::Iar, "--target=riscv32-none-elf -fshort-enums -funsigned-bitfields",
     "__ICCRISCV__=1 __IAR_SYSTEMS_ICC__~9 __VER__~3020001", iarMacros, "enums"},
    {"icc430", "", Family::Iar,
     "--target=msp430-elf -funsigned-char -fshort-enums -fshort-double -ffp-mode=std",
     "__ICC430__=1 __IAR_SYSTEMS_ICC__~9 __VER__~721", iarMacros, "pointers"},
    {"iccavr", "", Family::Iar, "--target=avr -funsigned-char -fshort-enums -ffp-mode=std",
     "__ICCAVR__=1 __IAR_SYSTEMS_ICC__~9 __VER__~810", iarMacros, "pointers"},
    {"armcc", "", Family::Armcc,
     "--target=arm-none-eabi -fshort-enums -fshort-wchar -funsigned-bitfields -ffp-mode=std",
     "__CC_ARM=1 __ARMCC_VERSION~5060960", "__TARGET_* __OPTIMISE_* __BIG_ENDIAN __MICROLIB"},
    {"armclang", "", Family::Clang, "--target=arm-none-eabi -ffp-mode=std",
     "__ARMCC_VERSION~6220000 __ARMCOMPILER_VERSION~6220000"},
    {"armcl cl470", "", Family::Ti,
     "--target=arm-none-eabi -mbig-endian -fshort-enums -fshort-wchar -ffp-mode=std",
     "__TI_ARM__=1 __TMS470__=1 __TI_EABI__=1 __TI_COMPILER_VERSION__~20002007",
     "__TI_* __big_endian__ __little_endian__"},
    {"cl430", "", Family::Ti, "--target=msp430-elf -funsigned-char -ffp-mode=std",
     "__TI_COMPILER_VERSION__~21006001", "__TI_* __MSP430* __LARGE_*", "pointers and enums"},
    {"tiarmclang", "", Family::Clang, "--target=arm-none-eabi -fshort-enums",
     "__ti__=1 __ti_version__~30200", "__ti_*"},
    {"xc32-gcc", "-mprocessor=at* -mprocessor=sam* -mprocessor=32c* -mprocessor=pic32c*",
     Family::Gcc, "--target=arm-none-eabi -fshort-enums -mfloat-abi=softfp",
     "__XC=1 __XC__=1 __XC32=1 __XC32__=1 __XC32_VERSION~4350", xcMacros},
    {"xc32-gcc pic32-gcc", "", Family::Gcc, "--target=mipsel-none-elf -fshort-double",
     "__XC=1 __XC__=1 __XC32=1 __XC32__=1 __PIC32__=1 __XC32_VERSION~4350", xcMacros},
    {"xc16-gcc pic30-gcc", "", Family::Gcc, "--target=pic30-elf -fshort-double",
     "__XC=1 __XC__=1 __XC16=1 __XC16__=1 __C30__=1 __XC16_VERSION__~2100", xcMacros},
    {"xc8-cc", "-mcpu=at* -mcpu=avr*", Family::Gcc, "--target=avr",
     "__XC=1 __XC8=1 __XC8__=1 __XC8_VERSION~2460", xcMacros, "char and enums"},
    {"xc8-cc xc8", "", Family::Clang, "--target=pic-elf -funsigned-char -ffp-mode=std",
     "__XC=1 __XC8=1 __XC8__=1 __XC8_VERSION~2460", xcMacros, "pointers and enums"},
    {"cl", "", Family::Msvc, "-fno-strict-aliasing", "_MSC_VER~1940 _MSC_FULL_VER~194033811"},
    {"clang-cl", "", Family::Msvc, "-fno-strict-aliasing", "_MSC_VER~1940"},
    {"emcc", "", Family::Clang, "--target=wasm32-unknown-emscripten"},
    {"icx", "", Family::Clang, "-ffp-mode=fast", "__INTEL_LLVM_COMPILER~20240000"},
    {"icc", "", Family::Gcc, "-ffp-mode=fast", "__INTEL_COMPILER~2021"},
    {"zig", "", Family::Clang},
    {"c89", "", Family::Gcc, "-std=c89"},
    {"c99", "", Family::Gcc, "-std=c99"},
    {"mpicc", "", Family::Gcc},
    {"tcc", "", Family::Unnamed},
});

/// The parts of a path from any system, in lower case and without `.exe`.
Words pathParts(const std::string& path) {
  const std::string lower = lowerCase(path);
  return splitAt(lower.substr(0, lower.size() - (lower.ends_with(".exe") ? 4 : 0)), "/\\");
}

/// Without the endings of `gcc-12`, `gcc-posix` and `afl-clang-fast`.
std::string withoutVariant(std::string name) {
  for (std::size_t dash = 0; (dash = name.rfind('-')) != std::string::npos; name.erase(dash))
    if (name.find_first_not_of("0123456789.", dash + 1) != std::string::npos &&
        !isOneOf(name.substr(dash + 1), "posix win32 fast lto mp"))
      break;
  return name;
}

Words applyProduct(Build& build, const Product& product, const std::string& name) {
  build.family = product.family;
  for (const std::string& macro : splitAt(product.macros, " ")) {
    const std::size_t sign = macro.find_first_of("=~");
    build.macros.defined[macro.substr(0, sign)] = macro.substr(sign + 1);
    if (macro[sign] == '~')
      build.macros.guessed += macro.substr(0, sign) + " ";
  }
  build.macros.missing += std::string(product.missing) + " ";
  if (!product.guess.empty())
    build.doubts.push_back("how '" + name + "' represents " + std::string(product.guess) +
                           " is a guess");
  // These are named by the compiler, since the user wrote no such flag.
  Words flags;
  for (const std::string& flag : splitAt(product.defaults, " "))
    if (flag.starts_with("-ffp-mode="))
      build.floats.looseCause = "the default floating mode of '" + name + "'";
    else if (flag == "-funsigned-bitfields")
      build.unsignedBitFieldsCause = "'" + name + "'";
    else
      flags.push_back(flag);
  return flags;
}

/// Visual C++ has a folder for each target.
Words msvcTarget(Build& build, const Words& path) {
  const std::string folder = path.size() > 1 ? path[path.size() - 2] : "";
  if (isOneOf(folder, "x86 arm arm64"))
    return {"--target=" + (folder == "x86" ? "i686" : folder) + "-pc-windows-msvc"};
  if (path.back() == "cl" && !isOneOf(folder, "x64 amd64"))
    build.doubts.emplace_back("the path of 'cl' does not tell its target, which is taken as x64");
  return {"--target=x86_64-pc-windows-msvc"};
}

/// GCC's bare-metal ARM ABI gives an enum the smallest type that holds it.
bool hasShortEnums(const std::string& triple, const Words& flags) {
  bool isBareMetal = triple.ends_with("-eabi") || triple.ends_with("-eabihf");
  for (const std::string& flag : flags)
    if (flag.starts_with("-mabi="))
      isBareMetal = isOneOf(flag, "-mabi=aapcs -mabi=iwmmxt");
  return triple.starts_with("arm") && isBareMetal;
}

/// For the likes of `cc`, `clang++` and `arm-none-eabi-gcc`.
Words applyDriverName(Build& build, const std::string& name, const Installation& installation,
                      const Words& given) {
  const std::size_t dash = name.rfind('-');
  const std::string tool = name.substr(dash + 1);
  const std::string prefix = dash == std::string::npos ? "" : name.substr(0, dash);
  if (!isOneOf(tool, "gcc g++ clang clang++ cc c++"))
    return {};
  const bool isClang = tool.starts_with("clang") || installation.isClang();
  build.family = isClang ? Family::Clang : Family::Gcc;
  if (tool.ends_with("++"))
    build.language = Language::Cxx;
  if (prefix.empty() || isOneOf(prefix, "llvm musl afl clang hfuzz"))
    return {};
  Words flags{"--target=" + prefix};
  if (!isClang && hasShortEnums(prefix, given))
    flags.emplace_back("-fshort-enums");
  if (!isClang && prefix.starts_with("msp430"))
    flags.emplace_back("-funsigned-char");
  return flags;
}

void defineGccMacros(Predefined& macros, const Words& version) {
  constexpr std::array names{"__GNUC__", "__GNUC_MINOR__", "__GNUC_PATCHLEVEL__"};
  constexpr std::array guesses{"13", "2", "0"};
  std::string text;
  for (std::size_t i = 0; i < names.size(); ++i) {
    macros.defined[names[i]] = i < version.size() ? version[i] : guesses[i];
    text += (i > 0 ? "." : "") + macros.defined[names[i]];
    if (i >= version.size())
      macros.guessed += std::string(names[i]) + " ";
  }
  macros.defined["__VERSION__"] = '"' + text + '"';
  macros.missing +=
      "__FP_FAST_FMA* __GCC_IEC_559* __STDC_IEC_* __SIZEOF_FLOAT80__ __FLT32* __FLT64* __FLT128_* "
      "__DEC32_* __DEC64_* __DEC128_* __NO_MATH_ERRNO__ __NO_TRAPPING_MATH__ __NO_SIGNED_ZEROS__ "
      "__ROUNDING_MATH__ __ASSOCIATIVE_MATH__ __RECIPROCAL_MATH__ __SUPPORT_SNAN__ __EXCEPTIONS ";
  macros.hidden += "__has_warning __has_declspec_attribute __is_identifier ";
  constexpr int firstWithFeatureTests = 14;
  if (std::stoi(macros.defined["__GNUC__"]) < firstWithFeatureTests)
    macros.hidden += "__has_feature __has_extension ";
}

/// Puts GCC's default dialect first, where it is not Clang's.
void addGccDialect(Words& defaults, int version) {
  if (version < 8 || version >= 15)
    defaults.insert(defaults.begin(), version < 5   ? "-std=gnu89"
                                      : version < 8 ? "-std=gnu11"
                                                    : "-std=gnu23");
}

} // namespace

Words identifyCompiler(Build& build, const Options& options, const Words& flags) {
  if (options.compiler.empty())
    return {};
  const Words path = pathParts(options.compiler);
  const std::string name = path.empty() ? "" : withoutVariant(path.back());
  const Installation installation(options.compiler, options.directory);
  const auto* product = std::ranges::find_if(knownProducts, [&](const Product& row) {
    const auto selects = [&](const auto& flag) { return isOneOf(lowerCase(flag), row.withFlag); };
    return isOneOf(name, row.names) &&
           (row.withFlag.empty() || std::ranges::any_of(flags, selects));
  });
  build.family = Family::Unknown;
  build.isClangCl = name == "clang-cl";
  Words defaults = product != knownProducts.end()
                       ? applyProduct(build, *product, name)
                       : applyDriverName(build, name, installation, flags);
  if (isOneOf(name, "cl2000 cl55 cl500"))
    build.errors.push_back("'" + name + "' has a char of 16 bits, which is not modelled");
  if (build.family == Family::Msvc)
    append(defaults, msvcTarget(build, path));

  std::string triple;
  if (!defaults.empty() && defaults[0].starts_with("--target="))
    triple = defaults[0].substr(defaults[0].find('=') + 1);
  if (product == knownProducts.end() && !triple.empty())
    build.libraryDirectories = installation.libraryDirectories(triple);
  if (build.family == Family::Gcc) {
    defineGccMacros(build.macros, installation.gccVersion(triple));
    addGccDialect(defaults, std::stoi(build.macros.defined["__GNUC__"]));
  }
  if (build.isVendors())
    build.macros.hidden += "__GNUC* __VERSION__ ";
  if (build.family == Family::Gcc || (build.isVendors() && !build.isClangCl))
    build.macros.hidden += "__clang* __llvm__ ";
  return defaults;
}

} // namespace invgen::frontend
