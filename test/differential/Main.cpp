// Holds invgen against a C compiler, on random programs. See docs/refutation.md.

#include "Comparison.h"
#include "support/Workers.h"

#include <CLI/CLI.hpp>
#include <fmt/format.h>
#include <fstream>
#include <map>
#include <unistd.h>

namespace invgen::differential {
namespace {

struct Settings {
  std::uint64_t first = 1;
  std::uint64_t count = 24;
  std::string compiler = "cc";
  int runs = 24;
  double seconds = 0.05;
  unsigned jobs = 1;
};

class Tester {
public:
  explicit Tester(Settings settings)
      : settings_(std::move(settings)),
        directory_(std::filesystem::temp_directory_path() /
                   fmt::format("invgen-differential-{}", getpid())) {
    std::filesystem::create_directories(directory_);
  }

  /// Whether all agreed. If not, the directory stays, with the sources.
  bool test() {
    constexpr std::uint64_t batchSize = 100;
    const std::uint64_t end = settings_.first + settings_.count;
    for (std::uint64_t seed = settings_.first; seed < end; seed += batchSize)
      testBatch(seed, std::min(seed + batchSize, end));
    for (const auto& [what, count] : counts_)
      fmt::print("{:8} {}\n", count, what);
    fmt::print("{} programs, {} mismatches\n", settings_.count, mismatches_);
    if (mismatches_ == 0)
      std::filesystem::remove_all(directory_);
    return mismatches_ == 0 && counts_["runs that agree"] > 0;
  }

private:
  void testBatch(std::uint64_t first, std::uint64_t end) {
    std::vector<RandomProgram> programs;
    for (std::uint64_t seed = first; seed < end; ++seed)
      programs.push_back(generateProgram(seed));
    const NativeBatch batch(programs, settings_.compiler, directory_);
    Workers workers;
    for (std::size_t index = 0; index < programs.size(); ++index) {
      while (workers.running() >= settings_.jobs)
        workers.wait();
      const std::uint64_t seed = programs[index].seed;
      workers.start(
          {.work = [&, index](
                       const Channel& channel) { compare(programs[index], index, batch, channel); },
           .onMessage = [this, seed](std::string_view message) { receive(seed, message); },
           .onEnd =
               [this, seed](const WorkerEnd& how) {
                 if (how.kind == WorkerEnd::Kind::Crashed)
                   receive(seed, "!crash: " + how.reason);
                 else if (how.kind == WorkerEnd::Kind::TimedOut)
                   receive(seed, "programs on which an engine overran its time");
               },
           .limit = Deadline::in(3 + (40 * settings_.seconds))});
    }
    workers.waitForAll();
  }

  /// In a worker. It sends the names of statistics, and mismatches after a `!`.
  void compare(const RandomProgram& program, std::size_t index, const NativeBatch& batch,
               const Channel& channel) const {
    int saved = 0;
    const Subject subject{
        .program = &program,
        .runs = batch.sample(index, settings_.runs),
        .runNatively = [&](const auto& inputs) { return batch.run(index, inputs); },
        .sanitizerIsComplete = settings_.compiler.find("clang") != std::string::npos,
        .seconds = settings_.seconds,
        .scratch = directory_ / fmt::format("scratch{}.c", index),
        .count = [&](const std::string& what) { channel.send(what); },
        .mismatch =
            [&](const std::string& what, const std::string& source) {
              const auto path = directory_ / fmt::format("seed{}-{}.c", program.seed, ++saved);
              std::ofstream(path) << source;
              channel.send(fmt::format("!{}: {:.400}", path.string(), what));
            }};
    compareInterpreter(subject);
    if (settings_.seconds > 0)
      compareVerdicts(subject);
  }

  void receive(std::uint64_t seed, std::string_view message) {
    if (!message.starts_with('!')) {
      ++counts_[std::string(message)];
      return;
    }
    ++mismatches_;
    fmt::print("seed {}: {}\n", seed, message.substr(1));
    std::fflush(stdout);
  }

  Settings settings_;
  std::filesystem::path directory_;
  std::map<std::string, std::size_t> counts_;
  std::size_t mismatches_ = 0;
};

} // namespace
} // namespace invgen::differential

int main(int argc, char** argv) {
  invgen::differential::Settings settings;
  CLI::App app("Compares invgen with a C compiler on random programs.");
  app.option_defaults()->always_capture_default();
  app.add_option("--first", settings.first, "The seed of the first program");
  app.add_option("--count", settings.count, "Programs");
  app.add_option("--compiler", settings.compiler, "A C compiler with UBSan");
  app.add_option("--runs", settings.runs, "Native runs of each program");
  app.add_option("--seconds", settings.seconds, "For each engine; 0 tests the interpreter alone");
  app.add_option("-j", settings.jobs, "Programs at a time")->check(CLI::PositiveNumber);
  CLI11_PARSE(app, argc, argv);
  try {
    return invgen::differential::Tester(settings).test() ? 0 : 1;
  } catch (const std::exception& error) {
    fmt::print(stderr, "{}\n", error.what());
    return 2;
  }
}
