#include "frontend/build/Steps.h"
#include "frontend/syntax/Tree.h"

#include "frontend/Fixtures.h"

namespace invgen::frontend {
namespace {

using Floats = Target::Floats;

class Builds : public WithFiles {
protected:
  /// A command that starts with a flag names no compiler.
  [[nodiscard]] Options optionsOf(const std::string& command) const {
    Options options{.directory = directory};
    options.compilerFlags = splitCommand(command);
    if (!command.empty() && !isOneOf(command, "-* @*")) {
      Words words = withoutLaunchers(options.compilerFlags, options.directory);
      options.compiler = words[0];
      options.compilerFlags.assign(words.begin() + 1, words.end());
    }
    return options;
  }

  /// The claim holds, its negation does not, and nothing is in doubt.
  void expect(const std::string& command, const std::string& claim, const std::string& top = "") {
    const auto source = [&](const std::string& condition) {
      return "#include <assert.h>\n#include <math.h>\n#include <stdint.h>\n#include <stdlib.h>\n"
             "#include <string.h>\nenum two { A, B };\n" +
             top + "\nint main(void) { assert(" + condition + "); }";
    };
    ASSERT_EQ(diagnosticsOf(source(claim), optionsOf(command)), "") << command;
    EXPECT_TRUE(foldsToTrue(source(claim), optionsOf(command))) << command;
    EXPECT_FALSE(foldsToTrue(source("!(" + claim + ")"), optionsOf(command))) << command;
  }

  void expectCondition(const std::string& command, const std::string& condition) {
    expect(command, "HOLDS",
           "#if " + condition + "\n#define HOLDS 1\n#else\n#define HOLDS 0\n#endif");
  }

  /// The diagnostics of a kind, in one text.
  [[nodiscard]] std::string said(const std::string& command, bool doubts,
                                 const std::string& source = "") const {
    std::string text;
    for (const Diagnostic& diagnostic : loadSource(source, optionsOf(command)).diagnostics)
      if (doubts ? diagnostic.doubtsBuild : diagnostic.severity == Diagnostic::Severity::Error)
        text += diagnostic.message + "\n";
    return text;
  }

  [[nodiscard]] static Target targetOf(const Options& options, const std::string& source = "") {
    Project project;
    project.add("input.c", source, options);
    EXPECT_FALSE(project.translate(0).hasErrors()) << diagnosticsOf(project.translate(0));
    return project.trees()[0]->target;
  }
};

TEST_F(Builds, FindsAMacroHoweverItIsSpelt) {
  write("inner.rsp", "'-DN=1 + 1'");
  write("outer.rsp", "-O2 @inner.rsp");
  write("n.h", "#define N 2");
  write("include/hidden.h", "#define N 2");
  for (const char* command : {"@outer.rsp",
                              "-Wp,-DX,-DN=2",
                              "-Wp,-DN=2 -DN=1",
                              "-Wp,-D,N=2,-MMD",
                              "-Xclang -DN=2",
                              "-Xpreprocessor -D -Xpreprocessor N=2",
                              "-Xclang -include -Xclang n.h",
                              "--define-macro N=2",
                              "--define-macro=N=2",
                              "--include n.h",
                              "--imacros=n.h",
                              "env -u X LANG=C ccache gcc -DN=2",
                              "CPATH=include nice -n 5 cc -include hidden.h",
                              "sh -c 'gcc -DN=2'",
                              "cmake -E env A=b gcc -DN=2",
                              "iccarm -f inner.rsp",
                              "armcc --via inner.rsp",
                              "armcl --define=N=2",
                              "x64/cl.exe /nologo /D N=2",
                              "x64/cl /Tc /DN=2"})
    expect(command, "N == 2");
}

TEST_F(Builds, PredefinesWhatTheCompilerDoes) {
  expectCondition("", "!defined __OPTIMIZE__ && __NO_INLINE__");
  expectCondition("-O2 -D_FORTIFY_SOURCE=2", "__OPTIMIZE__ && !defined __NO_INLINE__");
  expectCondition("-Os", "__OPTIMIZE_SIZE__");
  expectCondition("-O2 -O0", "!defined __OPTIMIZE__");
  expectCondition("-Ofast", "__FAST_MATH__ && __FINITE_MATH_ONLY__");
  expectCondition("--std c99", "__STDC_VERSION__ == 199901");
  expectCondition("gcc-9 -D_GNU_SOURCE", "__GNUC__ == 9 && !defined __clang__");
  expectCondition("gcc -m32", "__FLT_EVAL_METHOD__ == 2 && !defined __SSE2__");
  expectCondition("clang", "__clang__");
  expectCondition("clang-cl /O2", "__clang__ && __OPTIMIZE__");
  expectCondition("x64/cl /O2", "!defined __OPTIMIZE__");
  expectCondition("iccarm", "__ICCARM__ && !defined __GNUC__ && !defined __clang__");
  expectCondition("xtensa-esp32-elf-gcc -mlongcalls", "__XTENSA__ && !defined __mips__");
  EXPECT_TRUE(has(said("/absent/gcc", true, "int v = __GNUC__;"), "'__GNUC__' is a guess"));
  EXPECT_EQ(said("/absent/gcc -D__GNUC__=7", true, "int v = __GNUC__;"), "");
  EXPECT_TRUE(has(said("iccarm", true, "#if __CORE__ == 7\n#endif"), "'__CORE__' is a guess"));
  EXPECT_NE(said("iccarm", true, "#if __CORE__?1:0\n#endif"), "");
}

TEST_F(Builds, DoubtsTheMacrosThatAPragmaChanges) {
  const std::string optimised = "#pragma GCC optimize(\"O2\")\n#ifdef __OPTIMIZE__\n#endif";
  EXPECT_TRUE(has(said("gcc", true, optimised), "'__OPTIMIZE__' is a guess"));
  EXPECT_EQ(said("clang", true, optimised), "");
  EXPECT_NE(said("gcc", true, "#pragma GCC target(\"avx2\")\n#if __AVX2__\n#endif"), "");
  EXPECT_EQ(said("gcc", true, "#if __AVX2__\n#endif\n#pragma GCC target(\"avx2\")"), "");
}

TEST_F(Builds, TakesTheLastOfAVendorsFlags) {
  expect("armcc --wchar32 --wchar16", "sizeof(L'a') == 2");
  expect("armcl --wchar_t=32 --wchar_t=16", "sizeof(L'a') == 2");
  EXPECT_NE(
      said("armcc --signed_bitfields --unsigned_bitfields", false, "struct s { int a : 3; };"), "");
  EXPECT_EQ(said("icc430 --double=64 --double=32", false, "int a[sizeof(double) == 4 ? 1 : -1];"),
            "");
}

TEST_F(Builds, KnowsTheTypesOfVendors) {
  const std::string ilp32 = "sizeof(long) == 4 && sizeof(intptr_t) == 4 && ";
  const std::string narrow = "sizeof(int) == 2 && sizeof(int32_t) == 4 && sizeof(size_t) == 2 && ";
  expect("iccarm --cpu=Cortex-M4 -Ohz", ilp32 + "(char)-1 > 0 && sizeof(enum two) == 1");
  expect("iccarm --cpu Cortex-M0+ --char_is_signed --enum_is_int",
         "(char)-1 < 0 && sizeof(enum two) == 4");
  expect("armcc --cpu Cortex-M3 --c99", ilp32 + "sizeof(L'a') == 2");
  expect("armclang --target=arm-arm-none-eabi -mcpu=cortex-m33", ilp32 + "sizeof(enum two) == 4");
  expect("armcl -mv7R4", ilp32 + "__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__");
  expect("armcl -mv7M4 -me", "__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__");
  expect("riscv-none-elf-gcc", ilp32 + "(char)-1 > 0");
  expect("riscv-none-elf-gcc -march=rv64gc -mabi=lp64d", "sizeof(long) == 8");
  expect("riscv64-unknown-elf-gcc -march=rv32imac -mabi=ilp32", "sizeof(long) == 4");
  expect("--target=xtensa-esp32-elf", ilp32 + "(char)-1 > 0");
  expect("xc32-gcc -mprocessor=32MX795F512L", ilp32 + "sizeof(double) == 4 && (char)-1 < 0");
  expect("xc32-gcc -mprocessor=ATSAME54P20A", ilp32 + "sizeof(double) == 8 && (char)-1 > 0");
  expect("xc16-gcc -mcpu=24FJ64GA002", narrow + "sizeof(double) == 4 && sizeof(long double) == 8");
  expect("avr-gcc -mmcu=atmega328p", narrow + "sizeof(double) == 4");
  expect("--target=avr -ffreestanding", narrow + "(char)-1 < 0");
  expect("msp430-elf-gcc", narrow + "(char)-1 > 0");
  expect("-mcpu=cortex-m4 -mthumb", "sizeof(long) == 4");
  expect("x86_64-w64-mingw32-gcc-posix", "sizeof(long) == 4 && sizeof(intptr_t) == 8");
  expect("'C:\\VC\\x86\\CL.EXE' /J", ilp32 + "(char)-1 > 0");
}

TEST_F(Builds, RefusesWhatItCannotModel) {
  write("loop.rsp", "@loop.rsp");
  for (const auto& [command, word] :
       std::map<std::string, std::string>{{"sdcc", "'sdcc' is not known"},
                                          {"rl78-elf-gcc", "rl78"},
                                          {"--target=tricore-elf", "tricore"},
                                          {"gcc -mcpu=cortex-m4", "cortex-m4"},
                                          {"--cpu=Cortex-M4", "Cortex-M4"},
                                          {"cl2000", "char of 16 bits"},
                                          {"avr-gcc -mint8", "-mint8"},
                                          {"-fexec-charset=IBM1047", "IBM1047"},
                                          {"-x c++", "C++"},
                                          {"g++", "C++"},
                                          {"iccarm --c++", "C++"},
                                          {"@absent.rsp", "cannot read"},
                                          {"@loop.rsp", "limit"}})
    EXPECT_TRUE(has(said(command, false), word)) << command;
  EXPECT_TRUE(
      has(diagnosticsOf(loadSource("", {}, "a.cpp")), "error: the file is compiled as C++"));
  EXPECT_EQ(loadSource("", {.skipsCxx = true}, "a.cpp").unchecked.size(), 1U);
  EXPECT_NE(said("-funsigned-bitfields", false, "struct s { int a : 3; };"), "");
  EXPECT_EQ(said("-funsigned-bitfields", false, "struct s { signed a : 3; unsigned b : 1; };"), "");
  EXPECT_NE(said("", false, "#pragma scalar_storage_order big-endian"), "");
  write("root/usr/include/wire.h",
        "struct __attribute__((scalar_storage_order(\"big-endian\"))) s { int a; };");
  EXPECT_NE(said("-isystem root/usr/include", false, "#include <wire.h>"), "");
  EXPECT_NE(said("", false, "#pragma GCC optimize(\"short-enums\")"), "");
}

TEST_F(Builds, NamesWhatItDoesNotUnderstand) {
  for (const auto& [command, word] : std::map<std::string, std::string>{
           {"-fno-such-flag", "-fno-such-flag"},
           {"-Wp,-Aa=b", "-Aa=b"},
           {"gcc $CFLAGS", "$CFLAGS"},
           {"-Wl,--wrap=f", "--wrap"},
           {"arm-none-eabi-gcc -mthumb -mcpu=cortex-m999", "cortex-m999"},
           {"iccarm --novel", "--novel"},
           {"CCC_OVERRIDE_OPTIONS=+-DX clang", "CCC_OVERRIDE_OPTIONS"},
           {"sdcc --target=avr", "sdcc"}})
    EXPECT_TRUE(has(said(command, true), word)) << command;
  EXPECT_EQ(said("gcc -g3 -Wall -Werror=vla -MD -MF a.d -MT a.o -fPIC -ffunction-sections -pipe "
                 "-fno-tree-loop-distribute-patterns -mtune=generic -flto=auto -lm b.o",
                 true),
            "");
}

TEST_F(Builds, KnowsHowFloatsAreCompiled) {
  const std::string x86 = "--target=x86_64-linux-gnu ";
  const std::string gcc = "x86_64-linux-gnu-gcc ";
  for (const auto& [command, floats] : std::map<std::string, Floats>{
           {x86, Floats::Rounded},
           {gcc + "-O2", Floats::Rounded},
           {gcc + "-mfma", Floats::Fused},
           {gcc + "-mfma -std=c11", Floats::Rounded},
           {gcc + "-march=novel", Floats::Fused},
           {x86 + "-march=haswell -std=c11", Floats::Fused},
           {x86 + "-march=haswell -ffp-contract=off", Floats::Rounded},
           {"clang -O2", Floats::Fused},
           {"aarch64-linux-gnu-gcc", Floats::Fused},
           {"arm-none-eabi-gcc -mcpu=cortex-m0", Floats::Rounded},
           {"arm-none-eabi-gcc -mcpu=cortex-m4 -mfloat-abi=hard", Floats::Fused},
           {"riscv-none-elf-gcc -march=rv32imac -mabi=ilp32", Floats::Rounded},
           {"riscv-none-elf-gcc -march=rv32imafc -mabi=ilp32f", Floats::Fused},
           {"riscv-none-elf-gcc -march=rv32imac_zfinx -mabi=ilp32", Floats::Fused},
           {"xtensa-esp32-elf-gcc", Floats::Fused},
           {"clang-cl /O2", Floats::Fused},
           {"clang-cl /O2 /Od", Floats::Rounded},
           {"x64/cl /arch:AVX2 /fp:strict /fp:precise", Floats::Fused},
           {x86 + "-m32", Floats::Loose},
           {gcc + "-m32 -mfpmath=sse", Floats::Loose},
           {gcc + "-m32 -mfpmath=sse -msse2", Floats::Rounded},
           {gcc + "-mfpmath=387", Floats::Loose},
           {gcc + "-Ofast", Floats::Loose},
           {gcc + "-ffinite-math-only", Floats::Loose},
           {gcc + "-ffast-math -fno-fast-math", Floats::Rounded},
           {"armcc --cpu=Cortex-M3", Floats::Loose},
           {"armcc --cpu=Cortex-M3 --fpmode=ieee_full", Floats::Rounded}})
    EXPECT_EQ(targetOf(optionsOf(command)).floats, floats) << command;
  Options narrowed = optionsOf(x86);
  narrowed.dataModel = DataModel::ILP32;
  EXPECT_EQ(targetOf(narrowed).floats, Floats::Rounded);
}

TEST_F(Builds, FollowsPragmasAndAttributes) {
  const Options plain = optionsOf("--target=x86_64-linux-gnu");
  for (const char* source :
       {"#pragma GCC optimize(\"O3\", \"fast-math\")", "_Pragma(\"GCC optimize \\\"Ofast\\\"\")",
        "__attribute__((noinline, __optimize__(\"-ffast-math\"))) void f(void) {}",
        "#pragma clang fp reassociate(on)", "#pragma float_control(precise, off)"})
    EXPECT_EQ(targetOf(plain, source).floats, Floats::Loose) << source;
  EXPECT_EQ(targetOf(plain, "__attribute__((target(\"fma\"))) void f(void) {}").floats,
            Floats::Fused);
  EXPECT_EQ(targetOf(plain, "#pragma GCC optimize(2)\nvoid target(int);").floats, Floats::Rounded);
  EXPECT_EQ(targetOf(optionsOf("--target=aarch64-linux-gnu -ffp-contract=off"),
                     "#pragma STDC FP_CONTRACT ON")
                .floats,
            Floats::Fused);
  write("root/usr/include/vendor.h", "#pragma GCC optimize(\"fast-math\")");
  EXPECT_EQ(targetOf(optionsOf("-isystem root/usr/include"), "#include <vendor.h>").floats,
            Floats::Loose);
  EXPECT_TRUE(targetOf(plain).hasStrictAliasing);
  EXPECT_FALSE(targetOf(optionsOf("-fno-strict-aliasing")).hasStrictAliasing);
  EXPECT_FALSE(targetOf(plain, "#pragma GCC optimize \"no-strict-aliasing\"").hasStrictAliasing);
}

} // namespace
} // namespace invgen::frontend
