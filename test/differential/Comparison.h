#pragma once

#include "Claims.h"
#include "engines/Engine.h"
#include "program/run/Machine.h"

namespace invgen::differential {

/// Inputs on which an engine says that the assertion of a probe fails.
struct Refutation {
  /// In place of a probe: it says that an access is invalid.
  static constexpr int ofMemory = -2;

  std::string engine;
  int probe = 0;
  std::vector<std::uint64_t> inputs;
};

/// One program under test, and where its findings go.
struct Subject {
  const RandomProgram* program = nullptr;
  std::span<const NativeRun> runs;
  /// Clang's UBSan sees every undefined operation. GCC's misses those that it folds away.
  bool sanitizerIsComplete = false;

  /// Adds to a statistic.
  std::function<void(const std::string& what, std::size_t amount)> count;
  std::function<void(const std::string& what, const std::vector<Source>& sources)> mismatch;

  /// The program that starts at `main`. That there is none is a mismatch.
  [[nodiscard]] std::optional<Program> load(const std::vector<Source>& sources,
                                            bool checksMemory = false) const;
};

/// Which engines a program meets.
struct Effort {
  /// For each engine.
  double seconds = 0.1;
  /// How many besides those that every program meets.
  unsigned moreEngines = 1;
  /// Also the whole of `invgen::verify`.
  bool usesDriver = false;
};

/// Does some work, and counts the processor time that it and its child processes take.
void timed(const std::function<void(const std::string&, std::size_t)>& count,
           const std::string& name, const std::function<void()>& work);

void save(const std::vector<Source>& sources, const std::filesystem::path& directory);

/// Gives the inputs of the `__VERIFIER_nondet` functions and of allocations from a list, and 0 for
/// all others.
struct Feed {
  const Program* program;
  std::vector<run::Word> values;
  std::size_t taken = 0;

  run::Word operator()(std::uint64_t step, InputId input);
  /// Runs to the next loop head.
  run::Status step(run::Machine& machine);
};

/// With the inputs of a native run.
Feed feedOf(const Program& program, const NativeRun& native);
/// Those that a native run takes.
std::vector<std::uint64_t> inputsOf(const Program& program, const check::Counterexample& found);

/// The two that settle most for their time, and some of the others.
std::vector<const engines::Engine*> enginesFor(std::uint64_t seed, unsigned more);
std::set<PropertyId> allProperties(const Program& program);

/// The interpreter must see the values that the compiled program saw, and end as it did.
void compareInterpreter(const Subject& subject);

/// No engine may prove a claim that a run fails, or find a lemma that a run contradicts.
/// Refutations go to `found`, to be run natively. `scratch` is a directory that may be made.
void compareVerdicts(const Subject& subject, const Claims& claims, const Effort& effort,
                     const std::filesystem::path& scratch,
                     const std::function<void(const Refutation&)>& found);

/// Whether the compiled program, in this run on its inputs, fails as the refutation says.
bool confirmRefutation(const Subject& subject, const Claims& claims, const Refutation& refutation,
                       const NativeRun& run);

/// Under --check-memory, a run must fail just where ASan reports an error, and no engine may prove
/// that access valid. Refutations go to `found`.
void compareMemoryChecks(const Subject& subject, const Effort& effort,
                         const std::function<void(const Refutation&)>& found);
/// The compiled program must not get to its end on the inputs of such a refutation.
void confirmInvalidAccess(const Subject& subject, const Refutation& refutation,
                          const NativeRun& run);

} // namespace invgen::differential
