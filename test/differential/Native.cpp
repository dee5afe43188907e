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

std::string nativeProbe(const Probe& probe) {
  return fmt::format("probe{}({}, {});", probe.isFloat ? "Float" : "Integer", probe.id,
                     probe.expression);
}

/// The first files of all programs go into one, and so do the second ones, and so on. That keeps
/// apart the files of each program, and starts the compiler only a few times.
std::vector<std::string> mergeFiles(const std::vector<RandomProgram>& programs) {
  const std::string prelude =
      "#define abs checkedAbs\n#define malloc checkedMalloc\n#define calloc checkedCalloc\n" +
      declarations() +
      "void HINT(int, int), probeInteger(int, long long), probeFloat(int, double);\n";
  std::vector<std::string> texts{prelude};
  std::string table;
  for (const RandomProgram& program : programs) {
    const std::string prefix = fmt::format("p{}_", program.seed);
    texts.resize(std::max(texts.size(), program.files.size()), prelude);
    for (std::size_t file = 0; file < program.files.size(); ++file)
      texts[file] += program.text(file, prefix, nativeProbe);
    table += prefix + "main, ";
  }
  texts[0] += "int (*const programs[])(void) = {" + table + "};\n";
  return texts;
}

} // namespace

Toolchain::Toolchain(std::string compiler, const std::filesystem::path& directory)
    : compiler(std::move(compiler)), harness(directory / "harness") {
  shell(fmt::format("cd '{0}' && {1} -O1 -c '{2}/test/differential/harness.c' && {1} -rdynamic "
                    "-fsanitize=address harness.o -ldl -lm -o harness",
                    directory.string(), this->compiler, INVGEN_SOURCE_DIR));
}

NativeBatch::NativeBatch(const std::vector<RandomProgram>& programs, const Toolchain& toolchain,
                         std::filesystem::path directory)
    : harness_(toolchain.harness), directory_(std::move(directory)) {
  const std::vector<std::string> texts = mergeFiles(programs);
  for (std::size_t file = 0; file < texts.size(); ++file)
    std::ofstream(directory_ / fmt::format("programs{}.c", file)) << texts[file];
  // Checks take most of the compiler's time. So ASan's are calls, and UBSan leaves to it the
  // pointers that are null or wrap around.
  const bool isClang = toolchain.compiler.find("clang") != std::string::npos;
  shell(fmt::format("cd '{}' && {} -w -O0 -fno-builtin -ffp-contract=off -fPIC -shared "
                    "-Wl,-z,norelro -fsanitize=address,undefined,float-cast-overflow "
                    "-fno-sanitize=null,pointer-overflow -fsanitize-undefined-trap-on-error "
                    "-fsanitize-recover=address {} programs?.c -lm -o programs.so",
                    directory_.string(), toolchain.compiler,
                    isClang ? "-fsanitize-address-outline-instrumentation"
                            : "--param=asan-instrumentation-with-call-threshold=0"));
}

std::vector<NativeRun> NativeBatch::run(const std::vector<Request>& requests) const {
  std::ofstream input(directory_ / "requests");
  for (const Request& request : requests)
    input << fmt::format("{} {} {} {:x}\n", request.program, request.seed, request.inputs.size(),
                         fmt::join(request.inputs, " "));
  input.close();
  shell(fmt::format("cd '{}' && '{}' ./programs.so <requests >events 2>errors", directory_.string(),
                    harness_.string()));
  std::vector<NativeRun> runs(1);
  std::ifstream output(directory_ / "events", std::ios::binary);
  struct {
    std::int32_t kind, probe;
    std::uint64_t bits;
  } raw{};
  while (output.read(reinterpret_cast<char*>(&raw), sizeof raw)) {
    const Event event{raw.kind == 'I' || raw.kind == 'F', raw.kind == 'f' || raw.kind == 'F',
                      raw.probe, raw.bits};
    if (event.isProbe || event.isFloat || raw.kind == 'i') {
      runs.back().events.push_back(event);
    } else {
      runs.back().ending = static_cast<NativeRun::Ending>(raw.kind);
      runs.emplace_back();
    }
  }
  runs.pop_back();
  if (runs.size() != requests.size())
    throw std::runtime_error("the programs in " + directory_.string() + " ended early");
  return runs;
}

} // namespace invgen::differential
