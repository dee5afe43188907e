// Holds invgen against a C compiler, on random programs. See docs/refutation.md.

#include "Batch.h"
#include "Tally.h"

#include <CLI/CLI.hpp>
#include <fmt/format.h>
#include <sstream>
#include <unistd.h>

namespace invgen::differential {
namespace {

struct Settings {
  std::uint64_t first = 1;
  std::size_t count = 400;
  std::string feature;
  std::string compiler = "cc";
  unsigned jobs = 1;
  BatchSettings batch;
};

class Tester {
public:
  explicit Tester(Settings settings) : settings_(std::move(settings)), seed_(settings_.first) {
    settings_.batch.directory =
        std::filesystem::temp_directory_path() / fmt::format("invgen-differential-{}", getpid());
  }

  /// Whether all agreed, and enough was shown. After a mismatch the directory stays.
  bool test() {
    std::filesystem::create_directories(settings_.batch.directory);
    const Toolchain toolchain(settings_.compiler, settings_.batch.directory);
    const std::size_t batchSize =
        std::min<std::size_t>(100, (settings_.count + settings_.jobs - 1) / settings_.jobs);
    Workers workers;
    for (std::size_t done = 0; done < settings_.count; done += batchSize) {
      while (workers.running() >= settings_.jobs)
        workers.wait();
      start(workers, toolchain, std::min(batchSize, settings_.count - done));
    }
    workers.waitForAll();
    fmt::print("{}\n", tally_.text());
    const auto shortfalls = tally_.shortfalls(settings_.batch.effort.seconds > 0);
    for (const std::string& shortfall : shortfalls)
      fmt::print("{}\n", shortfall);
    fmt::print("{} programs, {} mismatches\n", settings_.count, mismatches_);
    if (mismatches_ == 0)
      std::filesystem::remove_all(settings_.batch.directory);
    return mismatches_ == 0 && shortfalls.empty();
  }

private:
  RandomProgram nextProgram() {
    const auto wanted = static_cast<Feature>(std::ranges::find(featureNames, settings_.feature) -
                                             featureNames.begin());
    for (;;)
      if (RandomProgram program = generate(seed_++);
          settings_.feature.empty() || program.features.contains(wanted))
        return program;
  }

  void start(Workers& workers, const Toolchain& toolchain, std::size_t size) {
    const auto programs = std::make_shared<std::vector<RandomProgram>>();
    while (programs->size() < size)
      programs->push_back(nextProgram());
    workers.start(
        {.work =
             [&](const Channel& channel) {
               testBatch(*programs, toolchain, settings_.batch, channel);
             },
         .onMessage = [this, programs](std::string_view message) { receive(*programs, message); },
         .onEnd =
             [this, programs](const WorkerEnd& how) {
               if (how.kind != WorkerEnd::Kind::Finished)
                 receive(*programs, "! 0 its batch ended early: " + how.reason);
             }});
  }

  void receive(const std::vector<RandomProgram>& programs, std::string_view message) {
    std::istringstream words{std::string(message)};
    char kind = 0;
    std::size_t index = 0;
    std::size_t amount = 0;
    std::string text;
    words >> kind >> index;
    if (kind == '+')
      words >> amount;
    std::getline(words >> std::ws, text, '\0');
    if (kind == '+') {
      tally_.add(programs.at(index).features, text, amount);
      return;
    }
    ++mismatches_;
    fmt::print("seed {}: {}\n", programs.at(index).seed, text);
    std::fflush(stdout);
  }

  Settings settings_;
  std::uint64_t seed_;
  Tally tally_;
  std::size_t mismatches_ = 0;
};

} // namespace
} // namespace invgen::differential

int main(int argc, char** argv) {
  using invgen::differential::featureNames;
  invgen::differential::Settings settings;
  invgen::differential::Effort& effort = settings.batch.effort;
  CLI::App app("Compares invgen with a C compiler on random programs.");
  app.option_defaults()->always_capture_default();
  app.add_option("--first", settings.first, "The seed of the first program");
  app.add_option("--count", settings.count, "Programs")->check(CLI::PositiveNumber);
  app.add_option("--feature", settings.feature, "Skip the programs that lack it")
      ->check(CLI::IsMember(std::vector<std::string>(featureNames.begin(), featureNames.end())));
  app.add_option("--compiler", settings.compiler, "A C compiler with ASan and UBSan");
  app.add_option("--runs", settings.batch.runs, "Native runs of each program")
      ->check(CLI::PositiveNumber);
  app.add_option("--seconds", effort.seconds, "For each engine; 0 tests the interpreter alone");
  app.add_option("--more-engines", effort.moreEngines,
                 "How many each program meets besides falsify and intervals");
  app.add_option("-j", settings.jobs, "Programs at a time")->check(CLI::PositiveNumber);
  CLI11_PARSE(app, argc, argv);
  try {
    return invgen::differential::Tester(settings).test() ? 0 : 1;
  } catch (const std::exception& error) {
    fmt::print(stderr, "{}\n", error.what());
    return 2;
  }
}
