#include "Native.h"

#include <cstdlib>
#include <fmt/format.h>
#include <fstream>

namespace invgen::differential {
namespace {

void shell(const std::string& command) {
  if (std::system(command.c_str()) != 0)
    throw std::runtime_error("this command failed: " + command);
}

} // namespace

std::string declarations() {
  // On one line, and with no header, which would take longer to parse than the program.
  return "_Bool __VERIFIER_nondet_bool(void); signed char __VERIFIER_nondet_char(void); "
         "unsigned char __VERIFIER_nondet_uchar(void); short __VERIFIER_nondet_short(void); "
         "unsigned short __VERIFIER_nondet_ushort(void); int __VERIFIER_nondet_int(void); "
         "unsigned __VERIFIER_nondet_uint(void); long __VERIFIER_nondet_long(void); "
         "long long __VERIFIER_nondet_longlong(void); float __VERIFIER_nondet_float(void); "
         "unsigned long long __VERIFIER_nondet_ulonglong(void); int abs(int); "
         "double __VERIFIER_nondet_double(void); void __VERIFIER_assume(int); "
         "double fabs(double), sqrt(double), floor(double), ceil(double), sin(double), "
         "cos(double), fmin(double, double), fmax(double, double); "
         "float fabsf(float), sqrtf(float), fminf(float, float), fmaxf(float, float);\n";
}

NativeBatch::NativeBatch(const std::vector<RandomProgram>& programs, const std::string& compiler,
                         std::filesystem::path directory)
    : directory_(std::move(directory)) {
  std::ofstream source(directory_ / "programs.c");
  source << "#define abs checkedAbs\n#define KEPT __attribute__((section(\"kept\")))\n"
         << declarations()
         << "void HINT(int, int), probeInteger(int, long long), probeFloat(int, double);\n";
  std::string table;
  for (const RandomProgram& program : programs) {
    const std::string prefix = fmt::format("p{}_", program.seed);
    source << program.text(prefix, [](const Probe& probe) {
      return fmt::format("probe{}({}, {});", probe.isFloat ? "Float" : "Integer", probe.id,
                         probe.expression);
    });
    table += prefix + "main, ";
  }
  source << "int (*const programs[])(void) = {" << table << "};\n";
  source.close();
  shell(fmt::format("cd '{}' && {} -w -O0 -fno-builtin -ffp-contract=off "
                    "-fsanitize=undefined,float-cast-overflow -fsanitize-undefined-trap-on-error "
                    "programs.c '{}/test/differential/harness.c' -lm -o programs",
                    directory_.string(), compiler, INVGEN_SOURCE_DIR));
}

std::vector<NativeRun> NativeBatch::sample(std::size_t program, int count) const {
  std::string requests;
  for (int run = 0; run < count; ++run)
    requests += fmt::format("{} {} 0\n", program, (run + 1) * 0x9e3779b97f4a7c15U);
  return execute(program, requests);
}

NativeRun NativeBatch::run(std::size_t program, const std::vector<std::uint64_t>& inputs) const {
  return execute(program,
                 fmt::format("{} 1 {} {:x}\n", program, inputs.size(), fmt::join(inputs, " ")))
      .at(0);
}

std::vector<NativeRun> NativeBatch::execute(std::size_t program,
                                            const std::string& requests) const {
  const std::string stem = (directory_ / std::to_string(program)).string();
  std::ofstream(stem + ".in") << requests;
  shell(fmt::format("'{}/programs' < '{}.in' > '{}.out'", directory_.string(), stem, stem));
  std::vector<NativeRun> runs(1);
  std::ifstream output(stem + ".out");
  char kind = 0;
  for (Event event; output >> kind >> std::dec >> event.probe >> std::hex >> event.bits;) {
    event.isProbe = kind == 'I' || kind == 'F';
    event.isFloat = kind == 'f' || kind == 'F';
    if (event.isProbe || event.isFloat || kind == 'i') {
      runs.back().events.push_back(event);
    } else {
      runs.back().ending = static_cast<NativeRun::Ending>(kind);
      runs.emplace_back();
    }
  }
  runs.pop_back();
  return runs;
}

} // namespace invgen::differential
