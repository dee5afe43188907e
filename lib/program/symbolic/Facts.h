#pragma once

#include "program/Transition.h"
#include "program/symbolic/Value.h"

namespace invgen::symbolic {

/// Numbers the local unknowns of all paths of one execution.
struct Locals {
  std::uint32_t next = 0;
  Box roundingErrors;
  /// Each unknown that is a square root, and what it is the root of.
  std::map<Var, Polynomial> roots;
  const Program* program = nullptr;
  /// The plain ones of the source.
  std::vector<Formula> lemmas;
  std::shared_ptr<Definitions> definitions = std::make_shared<Definitions>();
};

/// What is known on one path. All that is added must be true of every real run along it, for some
/// choice of the new local unknowns.
class Facts {
public:
  Facts(CutId source, Locals& locals)
      : path_{.source = source, .definitions = locals.definitions}, locals_(&locals) {}

  [[nodiscard]] const Path& path() const { return path_; }
  [[nodiscard]] Locals& locals() const { return *locals_; }
  [[nodiscard]] std::vector<ElementChange>& changes() { return path_.changes; }
  /// False once the bounds show that no run comes this way.
  [[nodiscard]] bool feasible() const { return feasible_; }

  void assume(const Formula& formula);
  /// Adds a constraint from which the bounds would learn nothing.
  void constrain(Formula formula) { path_.constraints.push_back(std::move(formula)); }
  /// Narrows the bounds by a lemma, which is no constraint of the path.
  void assumeLemma(const Formula& lemma);
  /// Narrows them again by the lemmas that relate integers, as one may tie an index to a counter
  /// that a test has bounded since.
  void propagateRelations();
  /// Narrows the quotients that have only two values, such as a sign, by what is now known of their
  /// dividends.
  void propagateQuotients();
  void notePhase(const Phase& phase, unsigned number) { path_.phase = {phase, number}; }
  void noteInput(InputId input) { path_.inputs.insert(input); }
  /// Makes a constraint of what the bounds know, for a solver that would need cases to find it.
  void restateRange(const Polynomial& term);
  void assumeNoOverflow(const Polynomial& term, const Interval& range);
  [[nodiscard]] Formula simplify(const Formula& formula) const;
  /// Counts a floating operation on a value with no bound. False once the path has had so many that
  /// saying what the next one does would only slow every query.
  bool affordsUnbounded();

  Var fresh(Sort sort, const Interval& range = {});
  /// An unspecified function, with values of a type.
  Var freshFunction(Type type);
  /// See Definitions.
  void define(Var local, std::function<Formula()> formula);
  void setContents(Var element, Contents contents);
  /// A settled value about which only the range is known.
  Value arbitrary(Sort sort, const Interval& range = {});
  /// A formula about which nothing is known.
  Formula arbitraryTruth();
  /// An equivalent formula that is small enough to repeat.
  Formula abbreviate(const Formula& formula);

  /// The same value, with its range narrowed by all that is known now.
  [[nodiscard]] Value refresh(Value value) const;
  Value settle(Value value);
  /// The same settled value, as a single unknown.
  Value name(const Value& value);
  /// floor(dividend / divisor), for a settled integer and a positive divisor.
  Value floorDivide(const Value& dividend, const Rational& divisor);
  /// The one unknown for a / b on this path, which a % b shares. The caller constrains it.
  Var quotient(const Polynomial& a, const Polynomial& b);
  /// Tells ranges that an integer is a real less a fraction, so that they cancel in `x - (int)x`.
  void noteTruncation(Var whole, const Value& real);
  /// Whether a value is small because such an integer cancels in it.
  [[nodiscard]] bool isFraction(const Value& value) const;
  /// The unknown that a function of one argument has been given on this path, if any.
  std::optional<Var>& resultOf(const std::string& function, const Polynomial& argument) {
    return results_[{function, argument}];
  }
  /// The result of an uninterpreted function, equal to its earlier results on equal arguments.
  Value apply(const std::string& function, const std::vector<Polynomial>& arguments, Type type);

  /// What holds after one of several branches that all began as copies of one path.
  static Facts join(const std::vector<Facts>& branches);
  /// The constraints that a copy of these facts has gained.
  [[nodiscard]] Formula gainedBy(const Facts& copy) const;
  /// Takes over the overflow facts and the applications that a copy gained after assuming `guard`.
  void adopt(const Facts& copy, const Formula& guard);

private:
  struct Application {
    std::string function;
    std::vector<Polynomial> arguments;
    Var result;
    bool operator==(const Application&) const = default;
  };

  void joinContents(const std::vector<Facts>& branches, const std::vector<Formula>& options);

  Path path_;
  Locals* locals_;
  bool feasible_ = true;
  unsigned unboundedOperations_ = 0;
  std::map<std::pair<Polynomial, Rational>, Var> quotients_;
  std::map<std::pair<Polynomial, Polynomial>, Var> truncatedQuotients_;
  Substitution truncations_;
  std::map<std::pair<std::string, Polynomial>, std::optional<Var>> results_;
  std::vector<Application> applications_;
};

} // namespace invgen::symbolic
