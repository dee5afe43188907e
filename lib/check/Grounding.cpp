#include "check/Grounding.h"

#include "check/Axioms.h"
#include "check/Matching.h"
#include "logic/BasicSet.h"

#include <algorithm>
#include <deque>

namespace invgen::check {
namespace {

using terms::Application;

constexpr std::size_t mostInstances = 4000;
constexpr std::size_t mostApplications = 1500;
/// Of one function. Past these, an application is not compared with the others.
constexpr std::size_t mostCompared = 48;
constexpr unsigned mostUnfoldings = 96;

/// Which values of an unknown can help to make a formula true. A Some needs a witness only where 1
/// can, and instances only where 0 can.
enum Sides : std::uint8_t { High = 1, Low = 2, Both = 3 };

/// How a formula came to be part of the problem.
struct Descent {
  /// The instances that led to it and each brought in an index.
  unsigned round = 0;
  unsigned unfoldings = 0;
  /// The quantifiers around it.
  unsigned nesting = 0;
  /// The unknown that it explains, whose occurrences in it say nothing of how that is used.
  std::optional<Var> subject;
  bool isInGoal = false;
};

class Grounder {
public:
  Grounder(const Path& path, unsigned rounds) : path_(&path), rounds_(rounds) {}

  GroundProblem run(const std::vector<Formula>& lemmas, const std::vector<Formula>& goals) {
    instances_.resize(lemmas.size());
    Substitution names;
    for (const Formula& goal : goals) {
      for (const Var var : terms::symbolsOf(goal).boundVariables())
        if (!names.contains(var))
          names[var] = fresh();
      note(!problem_.goals.emplace_back(terms::rewrite(goal, names)), {.isInGoal = true});
    }
    for (const Formula& constraint : path_->constraints)
      note(constraint, {});
    for (std::size_t i = 0; i < lemmas.size(); ++i) {
      addLemma(lemmas[i], i, {});
      noteTotalsAtEnd(lemmas[i]);
    }
    // A read has had its instances of these, but a binder has not.
    if (path_->definitions->hasBinders)
      for (const Formula& lemma : path_->definitions->lemmas)
        addLemma(lemma, {}, {});
    do
      for (; !pending_.empty(); pending_.pop_front())
        explain(pending_.front());
    while (instantiate());
    for (std::vector<Formula>& each : instances_)
      problem_.lemmas.push_back(Formula::all(std::move(each)));
    return std::move(problem_);
  }

private:
  struct Pending {
    Var var;
    unsigned sides;
    Descent descent;
  };
  struct Universal {
    Formula formula;
    /// Nothing for an axiom.
    std::optional<std::size_t> lemma;
    Descent descent;
    Matcher matcher;
    /// How many of `targets_` it has met.
    std::size_t met = 0;
  };

  Var fresh() { return terms::auxiliary(freshCount_++); }

  void add(const Formula& formula, std::optional<std::size_t> lemma, Descent descent) {
    (lemma ? instances_[*lemma] : problem_.axioms).push_back(formula);
    note(formula, descent);
  }

  void addLemma(const Formula& formula, std::optional<std::size_t> lemma, Descent descent) {
    if (terms::isPlain(formula) || terms::symbolsOf(formula).boundVariables().empty()) {
      add(formula, lemma, descent);
      return;
    }
    Universal& added = universals_.emplace_back(formula, lemma, descent, Matcher(formula));
    if (added.matcher.isBlind() || (!lemma && (rounds_ > 0 || descent.isInGoal)))
      added.matcher.meetEnds(formula);
  }

  /// A sum that a lemma follows may be bounded by its elements as the path leaves them.
  void noteTotalsAtEnd(const Formula& lemma) {
    if (path_->contents.empty() || terms::isPlain(lemma))
      return;
    for (const Var var : lemma.variables())
      if (const Application* call = terms::applicationOf(var);
          call != nullptr && call->kind == Application::Kind::Total &&
          call->arguments[0].isConstant() && terms::symbolsOf(var).isGround())
        note(path_->atEnd(atLeast(var, 0)), {});
  }

  void note(const Formula& formula, const Descent& descent) {
    formula.forEachAtom([&](const Atom& atom) {
      note(atom.polynomial, atom.relation <= Relation::Positive, descent);
    });
  }

  /// `isLowerBound` if the polynomial is only required to be large enough.
  void note(const Polynomial& polynomial, bool isLowerBound, const Descent& descent) {
    for (const auto& [coefficient, monomial] : polynomial.terms()) {
      const unsigned side = coefficient.sign() > 0 ? High : Low;
      const unsigned sides = isLowerBound && monomial.degree() == 1 ? side : unsigned{Both};
      for (const auto& [var, exponent] : monomial.powers())
        if (var != descent.subject && (sides & ~sides_[var]) != 0) {
          pending_.push_back({var, sides & ~sides_[var], descent});
          sides_[var] |= sides;
        }
    }
  }

  void explain(Pending pending) {
    pending.descent.subject = pending.var;
    const auto& [var, sides, descent] = pending;
    const Application* call = terms::applicationOf(var);
    const bool isNew = explained_.insert(var).second;
    if (call == nullptr) {
      const auto& formulas = path_->definitions->formulas;
      if (const auto found = formulas.find(var); found != formulas.end())
        addDefinition(pending, found->second());
    } else if (++applicationCount_ > mostApplications) {
      return;
    } else if (call->kind == Application::Kind::Some) {
      explainSome(pending, *call);
    } else if (isNew) {
      add(meaningOf(var, *call), {}, descent);
      for (const Polynomial& argument : call->arguments)
        note(argument, false, descent);
      if (call->kind != Application::Kind::Choice)
        explainCall(var, *call, descent);
    }
  }

  /// A flag that stands for a truth value needs only the implications that can matter.
  void addDefinition(const Pending& pending, const Formula& definition) {
    const auto& [var, sides, descent] = pending;
    for (const Var other : definition.variables())
      if (const Application* call = terms::applicationOf(other);
          call != nullptr && definition == equal(var, other) &&
          other == terms::choice(call->condition, 1, 0)) {
        if ((sides & High) != 0)
          add(implies(atLeast(var, 1), call->condition), {}, descent);
        if ((sides & Low) != 0)
          add(implies(call->condition, atLeast(var, 1)), {}, descent);
        return;
      }
    if (defined_.insert(var).second)
      add(definition, {}, descent);
  }

  void explainSome(const Pending& pending, const Application& call) {
    constexpr unsigned deepest = 3;
    Descent inside = pending.descent;
    if (++inside.nesting > deepest)
      return;
    add(meaningOf(pending.var, call), {}, inside);
    if ((pending.sides & High) != 0)
      add(witness(pending.var, call, [&] { return fresh(); }), {}, inside);
    if ((pending.sides & Low) != 0)
      addLemma(implies(call.condition, atLeast(pending.var, 1)), {}, inside);
  }

  void explainCall(Var var, const Application& call, Descent descent) {
    const Application function = functionOf(call);
    std::vector<Var>& others = calls_[function];
    for (std::size_t i = 0; i < others.size() && others.size() < mostCompared; ++i)
      if (call.kind != Application::Kind::Quotient || !call.arguments[1].isConstant())
        problem_.axioms.push_back(congruence(var, others[i]));
    others.push_back(var);
    const auto& ranges = path_->definitions->ranges;
    if (const auto range = ranges.find(call.function);
        call.kind == Application::Kind::Element && range != ranges.end())
      problem_.axioms.push_back(within(var, range->second));
    if (call.kind == Application::Kind::Total || call.kind == Application::Kind::Recursion)
      unfold(var, call, descent);
    const unsigned round = roundOf_.try_emplace(call.arguments, descent.round).first->second;
    if (call.kind != Application::Kind::Quotient && round <= rounds_)
      targets_.push_back({function, call.arguments, round});
  }

  void unfold(Var var, const Application& call, Descent descent) {
    const FreshUnknown next = [&] { return fresh(); };
    const bool isTotal = call.kind == Application::Kind::Total;
    if (const auto split = isTotal ? totalAfterWrite(var, call) : std::nullopt) {
      add(*split, {}, descent);
      if (!call.arguments[0].isConstant())
        return;
    }
    const bool isSmall = std::ranges::all_of(call.arguments, [&](const Polynomial& argument) {
      return argument.isConstant() &&
             Interval{0, isTotal ? 4 : 64}.contains(argument.constantTerm());
    });
    if (isTotal && call.arguments[0].isConstant() && !isSmall && descent.unfoldings == 0)
      add(meanValues(var, call, next), {}, descent);
    if ((isSmall || descent.unfoldings++ <= rounds_) && ++unfoldingCount_ <= mostUnfoldings)
      add(unfolding(var, call, next), {}, descent);
  }

  bool instantiate() {
    const std::size_t before = instanceCount_;
    for (Universal& universal : universals_) {
      unsigned round = 0;
      for (; universal.met < targets_.size(); ++universal.met) {
        const Target& target = targets_[universal.met];
        universal.matcher.meet(target.function, target.arguments);
        round = std::max(round, target.round);
      }
      Descent descent = universal.descent;
      descent.round = round + 1;
      for (const Substitution& values : universal.matcher.news())
        if (instanceCount_ < mostInstances) {
          ++instanceCount_;
          add(terms::rewrite(universal.formula, values), universal.lemma, descent);
        }
    }
    return instanceCount_ > before;
  }

  struct Target {
    Application function;
    std::vector<Polynomial> arguments;
    unsigned round;
  };

  const Path* path_;
  unsigned rounds_;
  GroundProblem problem_;
  std::vector<std::vector<Formula>> instances_;
  std::deque<Pending> pending_;
  std::vector<Universal> universals_;
  std::vector<Target> targets_;
  std::map<Var, unsigned> sides_;
  std::set<Var> explained_;
  std::set<Var> defined_;
  std::map<Application, std::vector<Var>> calls_;
  /// The round in which each index first came up, for whichever array.
  std::map<std::vector<Polynomial>, unsigned> roundOf_;
  std::uint32_t freshCount_ = 0;
  std::size_t instanceCount_ = 0;
  std::size_t applicationCount_ = 0;
  unsigned unfoldingCount_ = 0;
};

} // namespace

GroundProblem ground(const std::vector<Formula>& lemmas, const Path& path,
                     const std::vector<Formula>& goals, unsigned rounds) {
  return Grounder(path, rounds).run(lemmas, goals);
}

} // namespace invgen::check
