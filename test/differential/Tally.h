#pragma once

#include "generator/Generator.h"

#include <map>

namespace invgen::differential {

/// The statistics that say whether a test meant anything.
namespace counted {
inline const std::string programs = "programs";
inline const std::string runs = "runs";
/// The runs without undefined behaviour on which the interpreter agrees to the end.
inline const std::string agree = "agree";
inline const std::string undefined = "undefined";
inline const std::string inconclusive = "inconclusive";
/// The assertions on a varying value that no run fails, and those of them that are proved.
inline const std::string standing = "standing";
inline const std::string proved = "proved";
/// The assertions that a run fails, and those of them that are refuted.
inline const std::string failing = "failing";
inline const std::string refuted = "refuted";
/// Under --check-memory: the properties that no run fails, those that one does, and how many of
/// each the engines settle.
inline const std::string accesses = "accesses that no run fails";
inline const std::string shownValid = "accesses proved";
inline const std::string invalid = "accesses that a run fails";
inline const std::string shownInvalid = "accesses refuted";
} // namespace counted

/// Counts, over all programs and over those with each feature.
class Tally {
public:
  void add(const std::set<Feature>& features, const std::string& what, std::size_t amount);
  [[nodiscard]] std::string text() const;
  /// Where so little was shown that a lack of mismatches means nothing.
  [[nodiscard]] std::vector<std::string> shortfalls(bool ranEngines) const;

private:
  using Row = std::map<std::string, std::size_t>;
  std::map<std::string, Row> rows_{{"all", {}}};
};

} // namespace invgen::differential
