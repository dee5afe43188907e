#pragma once

#include "check/Counterexample.h"
#include "check/Prover.h"
#include "engines/Samples.h"

namespace invgen::engines {

struct Settings {
  /// 0 at first. The schedule raises it each time an engine comes back for more.
  unsigned effort = 0;
  std::optional<unsigned> maxDegree;
  /// Look for the tightest invariants, whatever the properties need.
  bool infer = false;
  Deadline deadline = Deadline::never();
};

/// Where the findings of a search go, as soon as it has them.
struct Findings {
  /// New lemmas, inductive relative to those known before. Proofs check them again.
  std::function<void(const Invariant&)> lemmas;
  /// A later proof of the same properties is a shorter one, and replaces the earlier.
  std::function<void(const check::Proof&)> proof;
  std::function<void(const check::Counterexample&)> counterexample;
  /// A line for `-v`. Null when nobody listens.
  std::function<void(const std::string&)> log;
  /// It comes before the lemmas that rest on it.
  std::function<void(const check::Filter&)> filter;
  /// A property that no proof can be found for.
  std::function<void(PropertyId)> obstacle;
};

/// An engine's view of one program: what is known, what is open, and the ways to the checker.
class Search {
public:
  Search(const CutGraph& graph, Settings settings, Invariant known, std::set<PropertyId> open,
         Findings findings, std::vector<check::Filter> filters = {});
  ~Search();

  [[nodiscard]] const CutGraph& graph() const { return *graph_; }
  [[nodiscard]] const Program& program() const { return graph_->program(); }
  [[nodiscard]] const Settings& settings() const { return settings_; }
  /// The pool of lemmas found inductive so far.
  [[nodiscard]] const Invariant& pool() const { return known_; }
  /// Those of them that are plain polynomial formulas, which is all that most engines can read.
  [[nodiscard]] const Invariant& known() const { return plain_; }
  /// Those on whose peak gain some of the lemmas rest.
  [[nodiscard]] const std::vector<check::Filter>& filters() const { return filters_; }
  /// Holds a value on a path, by its bounds and by those filters.
  [[nodiscard]] Interval rangeOn(const Path& path, const Polynomial& value) const;
  [[nodiscard]] const std::set<PropertyId>& open() const { return open_; }
  /// Whether an engine should return: time is up, or nothing is left to find.
  [[nodiscard]] bool finished() const;
  [[nodiscard]] bool hasManyLoops() const { return known_.size() > 8; }
  /// Simulated on first use.
  const Samples& samples();

  /// How hard to try on each nonlinear candidate.
  enum class Care : std::uint8_t {
    Guesses, ///< Many candidates, most of them false: cheap methods only.
    Likely,  ///< A few that an engine has reason to believe: also sums of squares.
  };
  /// Adds the largest inductive subset of the candidates to the pool, and proves what properties
  /// it then can. Returns that subset.
  Invariant propose(const Invariant& candidates, Care care);
  /// Adds a filter and lemmas to the pool, if all of those are inductive with its gain, which they
  /// and the pool must give. With `mustProve`, they must also prove a property.
  bool proposeFilter(const std::shared_ptr<const check::PeakGain>& gain, const Invariant& lemmas,
                     bool mustProve);
  /// Proves what the known lemmas prove by induction over `depth` further steps.
  void proveByInduction(unsigned depth, Care care);
  /// What the prover may spend at this effort.
  [[nodiscard]] check::Effort effortFor(Care care) const;
  /// Has the checker decide a whole argument, and closes its properties if it is accepted.
  bool submit(const check::Argument& argument);
  void submit(const check::Counterexample& counterexample);

  void giveUp(PropertyId property) const;

  [[nodiscard]] bool logging() const { return static_cast<bool>(findings_.log); }
  void log(const std::string& line) const;
  /// Source names, for logs.
  [[nodiscard]] std::string describe(const Formula& formula) const;

private:
  [[nodiscard]] Invariant newAmong(const Invariant& candidates) const;
  bool submitWithFilters(const check::Argument& argument);
  void addToPool(Invariant& accepted, const Invariant& tried);

  const CutGraph* graph_;
  Settings settings_;
  Invariant known_;
  Invariant plain_;
  std::set<PropertyId> open_;
  Findings findings_;
  std::vector<check::Filter> filters_;
  check::PeakGains gains_;
  std::optional<Samples> samples_;
  check::Certifier certifier_;
  /// The strongest care with which the known lemmas were tried on the open properties.
  std::optional<Care> triedWith_;
};

} // namespace invgen::engines
