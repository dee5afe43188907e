#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <set>
#include <string>
#include <vector>

namespace invgen {

enum class FloatModel { Ieee, Real };
enum class DataModel { LP64, ILP32 };

/// Text that a run can produce beside its verdicts. The caller decides where it goes.
enum class Artifact {
  AnnotatedSource, ///< The source with ACSL loop invariants.
  Certificate,     ///< The proofs, for checkCertificate.
  Replay,          ///< A C program that runs the first counterexample.
  Plot,            ///< An SVG picture of an invariant or interpolant.
  HornClauses,     ///< The program in SMT-LIB.
  Conditions,      ///< The proofs' verification conditions in SMT-LIB.
};

/// How C is read.
struct SourceOptions {
  /// By default IEEE-754.
  std::optional<FloatModel> floats;
  /// By default that of the compile target.
  std::optional<DataModel> dataModel;
  /// Makes signed overflow and division by zero properties, rather than assuming their absence.
  bool checkOverflow = false;
  /// The only entry point, if not empty.
  std::string function;
  /// Clang or GCC flags. They follow those of the compilation database.
  std::vector<std::string> compilerFlags;
  /// A compile_commands.json or its directory, if not empty.
  std::string compilationDatabase;
  /// Macros and functions of the project whose first argument is a property.
  std::vector<std::string> assertions;
  /// Makes it a property of each floating operation that it gives no NaN or infinity, and of each
  /// conversion to an integer that it fits.
  bool checkFloat = false;
  /// Makes it a property of each access to memory that it is valid, rather than assuming so.
  bool checkMemory = false;
};

struct Limits {
  /// Wall seconds a file.
  double timeout = 60;
  /// The heap of each worker process. 0 is no limit.
  std::size_t megabytes = 4096;
};

/// What to look for, and what to make of it.
struct SearchOptions {
  Limits limits;
  /// The highest degree of a polynomial. By default it rises step by step.
  std::optional<unsigned> maxDegree;
  std::set<Artifact> artifacts;
  /// The two variables of Artifact::Plot. If empty, they are chosen.
  std::vector<std::string> plotVariables;
  /// Follows the search, a line at a time.
  std::function<void(const std::string& line)> log;
};

struct VerifyOptions : SearchOptions {
  enum class Goal {
    Verify,
    /// Also find the tightest invariants of every loop. No property is needed.
    Infer,
    /// No search and no verdict: only the messages and Artifact::HornClauses.
    Translate,
  };
  Goal goal = Goal::Verify;
  SourceOptions source;
  /// `auto`, or one of engineNames() to run alone.
  std::string engine = "auto";
  /// Worker processes at a time. By default one a core, and at most two a file.
  std::optional<unsigned> jobs;
  /// Called whenever a file is started or finished, with one that is still under way.
  std::function<void(std::size_t finished, std::size_t total, const std::string& file)> progress;
  /// For Report::strict.
  bool strict = false;
};

struct CheckOptions {
  Limits limits;
  /// What this leaves at its default is taken from the certificate, but for the compiler's flags.
  SourceOptions source;
  /// The other C files of the program.
  std::vector<std::string> moreFiles;
  /// For Report::strict.
  bool strict = false;
};

struct InterpolateOptions : SearchOptions {};

} // namespace invgen
