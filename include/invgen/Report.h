#pragma once

#include "invgen/Options.h"

#include <cstdint>
#include <map>
#include <variant>

namespace invgen {

/// Lines and columns count from 1, columns in bytes. Line 0 stands for the whole file, and an
/// empty file name for the whole run.
struct Location {
  std::string file;
  unsigned line = 0;
  unsigned column = 0;
  /// Just past the last character, or 0 if the end is not known.
  unsigned endLine = 0;
  unsigned endColumn = 0;
};

struct Message {
  enum class Severity { Note, Warning, Error };
  Severity severity = Severity::Error;
  std::string text;
  Location location;
  /// A warning that a proof may not fit the program as its owner builds it.
  bool doubtsBuild = false;
  /// A warning that tells why its location is among FileReport::notChecked.
  bool saysNotChecked = false;
};

/// Numbers are text, since they are exact. An empty end is unbounded.
struct VariableRange {
  std::string name;
  std::string low;
  std::string high;
  /// The least and the greatest value that a run was seen to give it. Empty if none was.
  std::string lowestReached;
  std::string highestReached;
  /// For a bounded integer, those of the smallest type that holds it, which is signed if `low` is
  /// negative. Otherwise 0.
  unsigned bits = 0;
  /// The head of the loop, or the assertion that reads a variable which is not live there.
  Location location;
};

/// What holds each time a run from one entry point comes to the head of a loop.
struct LoopReport {
  Location location;
  std::string entryPoint;
  /// A conjunction of ACSL predicates over source names.
  std::vector<std::string> invariants;
  /// Only under Goal::Infer.
  std::vector<VariableRange> ranges;
  /// What also holds of static variables that the loop cannot name, such as a library's state.
  std::vector<std::string> staticInvariants;
};

struct Proved {
  /// How, in words, such as `induction`.
  std::string method;
  std::vector<LoopReport> loops;
  /// What the proof rests on, beside the machine's arithmetic.
  std::vector<std::string> assumptions;
  /// Earlier properties that are not proved, and that the proof assumes.
  std::vector<Location> assumedProperties;
};

struct NamedValue {
  std::string name;
  std::string value;
};

/// Values at one point of a run, which is in step N from its Nth arrival at any loop head.
struct Snapshot {
  std::uint64_t step = 0;
  /// For inputs: how many steps in a row took these same values.
  std::uint64_t repeats = 1;
  Location location;
  std::vector<NamedValue> values;
};

/// A run that was executed, and fails.
struct Refuted {
  std::string entryPoint;
  /// In the order of use. Artifact::Replay has them all.
  std::vector<Snapshot> inputs;
  /// How many entries of a long list of inputs are left out at its end.
  std::uint64_t omittedInputs = 0;
  /// The first and the last few states at loop heads.
  std::vector<Snapshot> trace;
  Snapshot failure;
  /// Those whose results or writes the run rests on. Their real code may rule it out.
  std::vector<std::string> functionsWithoutBody;
  /// For the check of an operation, why it fails, with the values of its operands.
  std::string reason;
};

struct Unknown {
  std::string cause;
  Location causeLocation;
  /// What the user can try.
  std::string advice;
};

struct PropertyReport {
  /// `assertion`, `postcondition`, `precondition`, `loop invariant`, `assigns`, `overflow`,
  /// `division by zero`, `finite result`, `conversion`, `memory` or `interpolant`.
  std::string kind;
  std::string text;
  Location location;
  std::variant<Unknown, Proved, Refuted> verdict;
  /// The engine that found the proof or the failing run.
  std::string engine;
};

struct FileReport {
  std::string path;
  /// Those that it includes, directly or not, but for the system's.
  std::vector<std::string> headers;
  /// In source order. One that several files lead to is in the report of only one of them.
  std::vector<PropertyReport> properties;
  /// Only under Goal::Infer.
  std::vector<LoopReport> loops;
  std::vector<Message> messages;
  /// False if time ran out before the file's properties were even known.
  bool complete = true;
  double seconds = 0;
  /// One that was asked for is missing, with a message, if there was nothing to make it from.
  std::map<Artifact, std::string> artifacts;
  /// The triple for which it was read, or empty if it was not.
  std::string target;
  /// The properties that have no verdict. Each has a warning at its place.
  std::vector<Location> notChecked;
};

/// The values are the exit codes of the command.
enum class Outcome { Proved = 0, Refuted = 1, Unknown = 2, Error = 3 };

struct Report {
  std::vector<FileReport> files;
  /// About the run as a whole.
  std::vector<Message> messages;
  FloatModel floats = FloatModel::Ieee;
  /// A property that is not checked, or a message that doubts the build, counts as Unknown.
  bool strict = false;
  /// Of all files together: the certificate, the first replay and plot, and the annotated source
  /// of the one file with properties.
  std::map<Artifact, std::string> artifacts;
  /// The files of the compilation database that were only linked, and their headers.
  std::vector<std::string> linkedFiles;

  /// Error before Refuted before Unknown.
  [[nodiscard]] Outcome outcome() const;
};

struct InterpolationReport {
  /// Proved if there is an interpolant, and Refuted if the formulas have a common solution.
  Outcome outcome = Outcome::Unknown;
  /// An SMT-LIB term over the shared variables, with exact coefficients.
  std::string interpolant;
  /// What an SMT solver would print for the file's commands.
  std::string response;
  /// Among them the cause of Unknown or Error.
  std::vector<Message> messages;
  std::map<Artifact, std::string> artifacts;
};

} // namespace invgen
