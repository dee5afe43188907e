#pragma once

#include "check/Counterexample.h"
#include "check/Emptiness.h"
#include "check/Filter.h"
#include "program/CutGraph.h"
#include "support/Deadline.h"

namespace invgen::check {

/// Why some properties are claimed to hold. Anyone may build one; only `checkArgument` believes it.
struct Argument {
  enum class Rule : std::uint8_t {
    /// The invariant is inductive, and with `depth` further steps implies the properties.
    /// A depth above 0 is k-induction.
    Induction,
    /// No run has more than `depth` steps, and none of those steps fails.
    Unrolling,
    /// The program has few enough runs to execute them all.
    Exploration,
  };
  Rule rule = Rule::Induction;
  unsigned depth = 0;
  Invariant invariant;
  std::vector<PropertyId> properties;
  /// For an Induction, the filters whose peak gain its conditions may use.
  std::vector<Filter> filters;
};

/// One verification condition that holds.
struct Discharge {
  /// Such as `consecution: loop 1 to loop 1, lemma 2`. It does not depend on the source's layout.
  std::string condition;
  /// For the cases of the condition that a sum of squares decided.
  std::vector<EmptinessCertificate> certificates;
};

/// Offers certificates that a set, one case of a condition's negation, is empty. It is not
/// trusted: a search solves an SDP, and `invgen check` looks in a file. It may be null.
using Certifier =
    std::function<std::vector<EmptinessCertificate>(const std::string& condition, const BasicSet&)>;

struct Rejection {
  std::string condition;
  std::string reason;
  /// The run that an Exploration saw fail, which may have taken long to find.
  std::optional<Counterexample> counterexample;
};

/// An argument that the checker has accepted. Nothing else makes a property proved.
class Proof {
public:
  [[nodiscard]] const Argument& argument() const { return argument_; }
  [[nodiscard]] const std::vector<Discharge>& discharges() const { return discharges_; }

private:
  Proof(Argument argument, std::vector<Discharge> discharges)
      : argument_(std::move(argument)), discharges_(std::move(discharges)) {}
  friend std::variant<Proof, Rejection> checkArgument(const CutGraph&, Argument, const Certifier&,
                                                      const Deadline&);
  /// Carries a proof from the worker that checked it to that worker's parent.
  friend class Transport;

  Argument argument_;
  std::vector<Discharge> discharges_;
};

/// Derives every condition of the argument from the program, and decides each.
std::variant<Proof, Rejection> checkArgument(const CutGraph& graph, Argument argument,
                                             const Certifier& certifier, const Deadline& deadline);

/// A verification condition for another solver: it holds if `negation` is unsatisfiable.
struct ConditionFormula {
  std::string condition;
  Formula negation;
};
/// An Exploration has none, nor has a proof that rests on filters.
std::vector<ConditionFormula> conditionFormulas(const CutGraph& graph, const Argument& argument);

} // namespace invgen::check
