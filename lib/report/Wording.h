#pragma once

#include "invgen/Report.h"

/// The words and counts that all formats share.
namespace invgen::report {

/// `car.c:5:13`, `car.c` or, for the whole run, `invgen`.
std::string toText(const Location& location);
/// `note`, `warning` or `error`.
std::string nameOf(Message::Severity severity);
/// `proved`, `refuted` or `unknown`.
std::string verdictOf(const PropertyReport& property);
/// Its text, and for the check of an operation what is claimed of that.
std::string claimOf(const PropertyReport& property);
/// `1 file`, `2 files`.
std::string counted(std::uint64_t count, const std::string& noun);

/// The notes that follow a verdict: the invariants, the failing run, or the cause and the advice.
std::vector<Message> explain(const PropertyReport& property);
std::vector<Message> explain(const LoopReport& loop);

struct Tally {
  std::size_t proved = 0;
  std::size_t refuted = 0;
  /// A file that is not complete counts as one.
  std::size_t unknown = 0;
  std::size_t errors = 0;
  std::size_t notChecked = 0;
  /// Warnings that a proof may not fit the build.
  std::size_t doubts = 0;
  std::set<std::string> targets;

  void add(const std::vector<Message>& messages);
  void add(const FileReport& file);
};
Tally tallyOf(const Report& report);

/// Such as `1 proved, 0 refuted, 0 unknown (IEEE-754 arithmetic) for avr; 2 not checked`.
std::string summaryOf(const Report& report);
/// What `--strict` has against the run, if anything.
std::optional<Message> strictObjection(const Report& report);

} // namespace invgen::report
