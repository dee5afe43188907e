// Starting the compiler, or a process under ASan, costs more than a program's share of their work.
// So a batch is compiled once, and run twice: on random inputs, and on all its counterexamples.

#include "Batch.h"

#include "Tally.h"

#include <algorithm>
#include <csignal>
#include <cstring>
#include <fmt/format.h>
#include <sstream>
#include <unistd.h>

namespace invgen::differential {
namespace {

/// A new process spends longer on the first use of Clang and Z3 than on a program.
constexpr std::size_t programsInProcess = 50;

class Batch {
public:
  Batch(const std::vector<RandomProgram>& programs, const Toolchain& toolchain,
        const BatchSettings& settings, const Channel& channel)
      : programs_(&programs), toolchain_(&toolchain), settings_(&settings), channel_(&channel),
        scratch_(settings.directory / fmt::format("batch{}", programs.front().seed)) {}

  void test() {
    std::filesystem::create_directories(scratch_);
    const auto count = subject(0, *channel_).count;
    timed(count, "the compiler", [&] { native_.emplace(*programs_, *toolchain_, scratch_); });
    timed(count, "native runs", [&] { sample(); });
    for (std::size_t index = 0; index < programs_->size(); ++index)
      prepare(index);
    for (std::size_t next = 0; next < programs_->size();)
      next = testFrom(next);
    timed(count, "native runs", [&] { confirmRefutations(); });
    std::filesystem::remove_all(scratch_);
  }

private:
  [[nodiscard]] Subject subject(std::size_t index, const Channel& channel) const {
    const RandomProgram& program = (*programs_)[index];
    const auto mismatch = [this, index, &channel, &program](const std::string& what,
                                                            const std::vector<Source>& sources) {
      std::filesystem::path path;
      for (int serial = 1; path.empty() || std::filesystem::exists(path); ++serial)
        path = settings_->directory / fmt::format("seed{}-{}", program.seed, serial);
      save(sources, path);
      channel.send(fmt::format("! {} {}: {:.400}", index, path.string(), what));
    };
    return {.program = &program,
            .runs = runsOf(index),
            .sanitizerIsComplete = toolchain_->compiler.find("clang") != std::string::npos,
            .count =
                [index, &channel](const std::string& what, std::size_t amount) {
                  channel.send(fmt::format("+ {} {} {}", index, amount, what));
                },
            .mismatch = mismatch};
  }

  [[nodiscard]] std::span<const NativeRun> runsOf(std::size_t index) const {
    return runs_.empty() ? std::span<const NativeRun>()
                         : std::span(runs_).subspan(index * settings_->runs, settings_->runs);
  }

  void sample() {
    std::vector<Request> requests;
    for (std::size_t index = 0; index < programs_->size(); ++index)
      for (std::uint64_t run = 1; run <= settings_->runs; ++run)
        requests.push_back({index, run * 0x9e3779b97f4a7c15U});
    runs_ = native_->run(requests);
  }

  void prepare(std::size_t index) {
    const Subject here = subject(index, *channel_);
    const RandomProgram& program = *here.program;
    here.count(counted::programs, 1);
    here.count(counted::runs, here.runs.size());
    if (!program.features.contains(Feature::InvalidReads) &&
        std::ranges::count(here.runs, NativeRun::Ending::Invalid, &NativeRun::ending) > 0)
      here.mismatch("the generator is at fault: ASan finds an invalid access", program.sources());
    claims_.emplace_back(program, here.runs);
  }

  /// Tests programs in one process, until it has had its share or dies. Gives the next to test.
  std::size_t testFrom(std::size_t first) {
    const std::size_t end = std::min(first + programsInProcess, programs_->size());
    current_ = first;
    Workers workers;
    workers.start({.work =
                       [&](const Channel& channel) {
                         for (std::size_t index = first; index < end; ++index)
                           compare(index, index == first, channel);
                       },
                   .onMessage = [&](std::string_view message) { receive(message); },
                   .onEnd =
                       [&](const WorkerEnd& how) {
                         const Subject last = subject(current_, *channel_);
                         if (how.reason == strsignal(SIGALRM))
                           last.count(fmt::format("out of time: seed {}", last.program->seed), 1);
                         else if (how.kind != WorkerEnd::Kind::Finished)
                           last.mismatch("crash: " + how.reason, last.program->sources());
                       }});
    workers.waitForAll();
    return current_ + 1;
  }

  /// In the worker. It also sends `> INDEX` as it begins, and `? ENGINE PROBE INPUT...` for a
  /// refutation.
  void compare(std::size_t index, bool isFirst, const Channel& channel) const {
    channel.send(fmt::format("> {}", index));
    Effort effort = settings_->effort;
    // The driver forks, which it expects to do before Z3 has run.
    effort.usesDriver = isFirst;
    alarm(static_cast<unsigned>(3 + (3 * (9 + (2 * effort.moreEngines)) * effort.seconds)));
    const Subject here = subject(index, channel);
    compareInterpreter(here);
    const auto send = [&](const Refutation& found) {
      channel.send(
          fmt::format("? {} {} {}", found.engine, found.probe, fmt::join(found.inputs, " ")));
    };
    if (effort.seconds > 0)
      compareVerdicts(here, claims_[index], effort, scratch_ / std::to_string(index), send);
    if (!here.program->features.empty())
      timed(here.count, "--check-memory", [&] { compareMemoryChecks(here, effort, send); });
  }

  void receive(std::string_view message) {
    if (message.starts_with('>'))
      current_ = std::stoul(std::string(message.substr(1)));
    else if (message.starts_with('?'))
      addRefutation(message);
    else
      channel_->send(message);
  }

  void addRefutation(std::string_view message) {
    Refutation& found = refutations_.emplace_back(current_, Refutation{}).second;
    std::istringstream words{std::string(message.substr(1))};
    words >> found.engine >> found.probe;
    for (std::uint64_t input = 0; words >> input;)
      found.inputs.push_back(input);
  }

  void confirmRefutations() {
    std::vector<Request> requests;
    for (const auto& [index, refutation] : refutations_)
      requests.push_back({index, 1, refutation.inputs});
    const std::vector<NativeRun> runs = native_->run(requests);
    std::set<std::pair<std::size_t, int>> refuted;
    for (std::size_t i = 0; i < runs.size(); ++i) {
      const auto& [index, refutation] = refutations_[i];
      const Subject here = subject(index, *channel_);
      if (refutation.probe == Refutation::ofMemory)
        confirmInvalidAccess(here, refutation, runs[i]);
      else if (confirmRefutation(here, claims_[index], refutation, runs[i]) &&
               claims_[index].failing.contains(refutation.probe) &&
               refuted.emplace(index, refutation.probe).second)
        here.count(counted::refuted, 1);
    }
  }

  const std::vector<RandomProgram>* programs_;
  const Toolchain* toolchain_;
  const BatchSettings* settings_;
  const Channel* channel_;
  std::filesystem::path scratch_;
  std::optional<NativeBatch> native_;
  /// Program by program.
  std::vector<NativeRun> runs_;
  std::vector<Claims> claims_;
  /// The program that the worker is at.
  std::size_t current_ = 0;
  std::vector<std::pair<std::size_t, Refutation>> refutations_;
};

} // namespace

void testBatch(const std::vector<RandomProgram>& programs, const Toolchain& toolchain,
               const BatchSettings& settings, const Channel& channel) {
  Batch(programs, toolchain, settings, channel).test();
}

} // namespace invgen::differential
