#include "Tally.h"

#include <algorithm>
#include <fmt/format.h>

namespace invgen::differential {
namespace {

/// The shares of fewer programs are left to chance.
constexpr std::size_t fewestPrograms = 20;

/// Many runs of programs with these features are undefined or inconclusive by design. So they count
/// for no other feature, and have no floors.
constexpr std::array awkward{Feature::InvalidReads, Feature::DeepRecursion};

std::string nameOf(Feature feature) {
  return std::string(featureNames.at(static_cast<std::size_t>(feature)));
}

struct Floor {
  std::string part;
  std::string whole;
  std::size_t percent = 0;
  bool needsEngines = false;
};

} // namespace

void Tally::add(const std::set<Feature>& features, const std::string& what, std::size_t amount) {
  rows_["all"][what] += amount;
  for (const Feature feature : awkward)
    if (features.contains(feature)) {
      rows_[nameOf(feature)][what] += amount;
      return;
    }
  if (features.empty())
    rows_["scalars"][what] += amount;
  for (const Feature feature : features)
    rows_[nameOf(feature)][what] += amount;
}

std::string Tally::text() const {
  using namespace counted;
  const std::array columns{programs, runs,   agree,   undefined, inconclusive,
                           standing, proved, failing, refuted};
  std::string text;
  for (const auto& [what, count] : rows_.at("all"))
    if (std::ranges::find(columns, what) == columns.end())
      text += fmt::format("{:10} {}\n", count, what);
  text += fmt::format("\n{:15}{:>13}\n", "", fmt::join(columns, ""));
  for (auto [name, row] : rows_) {
    text += fmt::format("{:15}", name);
    for (const std::string& column : columns)
      text += fmt::format("{:13}", row[column]);
    text += '\n';
  }
  return text;
}

std::vector<std::string> Tally::shortfalls(bool ranEngines) const {
  using namespace counted;
  std::vector<std::string> found;
  for (auto [name, row] : rows_) {
    if (row[programs] < fewestPrograms || std::ranges::count(awkward, name, nameOf) > 0) {
      if (name == "all" && row[agree] + row[undefined] == 0)
        found.emplace_back("all: no run agrees");
      continue;
    }
    if (10 * row[inconclusive] > row[runs])
      found.push_back(fmt::format("{}: too many runs are inconclusive: {} of {}, over 10%", name,
                                  row[inconclusive], row[runs]));

    // Well below what a sound build reaches, so that a busy machine does not fail the test.
    const std::array floors{Floor{agree, runs, 60},
                            Floor{proved, standing,
                                  name == "all"      ? 40U
                                  : name == "arrays" ? 0U
                                                     : 20U,
                                  true},
                            Floor{refuted, failing, 50, true}};
    if (ranEngines && 100 * row[shownValid] < 40 * row[accesses])
      found.push_back(fmt::format("{}: too few {}: {} of {}, under 40%", name, shownValid,
                                  row[shownValid], row[accesses]));
    for (const auto& [part, whole, percent, needsEngines] : floors)
      if ((ranEngines || !needsEngines) && percent > 0 &&
          (row[part] == 0 || 100 * row[part] < percent * row[whole]))
        found.push_back(fmt::format("{}: too few {}: {} of {} {}, under {}%", name, part, row[part],
                                    row[whole], whole, percent));
  }
  return found;
}

} // namespace invgen::differential
