#include "logic/Terms.h"

#include <algorithm>
#include <deque>
#include <mutex>
#include <stdexcept>

namespace invgen::terms {
namespace {

using Kind = Application::Kind;

constexpr std::uint32_t firstAuxiliary = 1U << 26U;
constexpr std::uint32_t firstBound = 1U << 27U;
constexpr std::uint32_t firstApplication = 1U << 28U;

struct Entry {
  const Application* application;
  Symbols symbols;
};

/// Gives equal applications one number. It only grows, so its entries stay where they are.
class Numbering {
public:
  static Numbering& shared() {
    static auto* const instance = new Numbering;
    return *instance;
  }

  std::uint32_t numberOf(Application application, Symbols symbols) {
    const std::scoped_lock lock(mutex_);
    const auto [place, isNew] = numbers_.try_emplace(std::move(application), entries_.size());
    if (isNew)
      entries_.push_back({&place->first, std::move(symbols)});
    return firstApplication + place->second;
  }

  const Entry& at(Var var) {
    const std::scoped_lock lock(mutex_);
    return entries_.at(var.index - firstApplication);
  }

private:
  std::mutex mutex_;
  std::map<Application, std::uint32_t> numbers_;
  std::deque<Entry> entries_;
};

void collect(const Polynomial& polynomial, Symbols& symbols) {
  for (const Term& term : polynomial.terms())
    for (const auto& [var, exponent] : term.monomial.powers()) {
      if (var.index < firstApplication) {
        symbols.variables.insert(var);
        continue;
      }
      const Symbols& inner = Numbering::shared().at(var).symbols;
      symbols.variables.insert(inner.variables.begin(), inner.variables.end());
      symbols.functions.insert(inner.functions.begin(), inner.functions.end());
      symbols.hasRecur |= inner.hasRecur;
    }
}

/// Those in the scope of its binders.
Symbols scopedSymbols(const Application& application) {
  Symbols symbols = symbolsOf(application.condition);
  collect(application.body, symbols);
  if (application.kind == Kind::Recursion || application.kind == Kind::Recur)
    symbols.hasRecur = application.kind == Kind::Recur;
  collect(application.measure, symbols);
  for (const Var binder : application.binders)
    symbols.variables.erase(binder);
  return symbols;
}

bool isWellFormed(const Application& application) {
  const std::size_t arguments = application.arguments.size();
  const std::size_t binders = application.binders.size();
  const std::set<Var> distinct(application.binders.begin(), application.binders.end());
  if (distinct.size() != binders || !std::ranges::all_of(distinct, isBound) ||
      !isIntegral(application.body) || !isIntegral(application.measure) ||
      (application.kind != Kind::Choice && !std::ranges::all_of(application.arguments, isIntegral)))
    return false;
  switch (application.kind) {
  case Kind::Choice:
  case Kind::Quotient:
    return arguments == 2 && binders == 0;
  case Kind::Some:
    return arguments == 0;
  case Kind::Total:
    return arguments == 1 && binders == 1;
  case Kind::Recursion:
    return arguments == binders && !symbolsOf(application.measure).hasRecur;
  case Kind::Element:
  case Kind::Recur:
    break;
  }
  return binders == 0;
}

std::optional<Polynomial> simplerQuotient(const Polynomial& dividend, const Polynomial& divisor) {
  if (!divisor.isConstant() || divisor.isZero())
    return std::nullopt;
  const Polynomial exact = dividend * (1 / divisor.constantTerm());
  if (exact.isConstant())
    return exact.constantTerm().truncate();
  return isIntegral(exact) ? std::optional(exact) : std::nullopt;
}

std::optional<Polynomial> simpler(const Application& application) {
  const std::vector<Polynomial>& arguments = application.arguments;
  const Formula& condition = application.condition;
  if (application.kind == Kind::Choice && (condition.size() == 0 || arguments[0] == arguments[1]))
    return arguments[condition.isTrue() ? 0 : 1];
  if (application.kind == Kind::Quotient)
    return simplerQuotient(arguments[0], arguments[1]);
  if (application.kind == Kind::Some && condition.size() == 0)
    return condition.isTrue() ? 1 : 0;
  if (application.kind == Kind::Total && (arguments[0].isZero() || application.body.isConstant()))
    return application.body * arguments[0];
  return std::nullopt;
}

class Rewriter {
public:
  Rewriter(const Substitution& values, const Replacement& replace, bool isInRecursion = false)
      : values_(&values), replace_(&replace), isInRecursion_(isInRecursion) {}

  Polynomial operator()(const Polynomial& polynomial) {
    Substitution changes;
    for (const Var var : polynomial.variables()) {
      if (const auto value = values_->find(var); value != values_->end())
        changes.insert(*value);
      else if (var.index >= firstApplication && rebuilt(var).asVariable() != var)
        changes.emplace(var, rebuilt(var));
    }
    return changes.empty() ? polynomial : polynomial.substitute(changes);
  }

  Formula operator()(const Formula& formula) {
    return formula.mapAtoms([&](const Atom& atom) -> Formula {
      return Atom{(*this)(atom.polynomial), atom.relation, atom.modulus};
    });
  }

  /// Rewrites what the binders govern, and gives them the names `binders`.
  void enter(Application& application, std::vector<Var> binders) const {
    Substitution inside = *values_;
    for (std::size_t i = 0; i < binders.size(); ++i)
      inside[application.binders[i]] = binders[i];
    Rewriter inner(inside, *replace_, isInRecursion_ || application.kind == Kind::Recursion);
    application.binders = std::move(binders);
    application.condition = inner(application.condition);
    application.body = inner(application.body);
    application.measure = inner(application.measure);
  }

private:
  const Polynomial& rebuilt(Var var) {
    if (const auto known = results_.find(var); known != results_.end())
      return known->second;
    const Entry& entry = Numbering::shared().at(var);
    const auto changes = [&](Var each) { return values_->contains(each); };
    if (!*replace_ && std::ranges::none_of(entry.symbols.variables, changes))
      return results_[var] = var;
    Application result = *entry.application;
    for (Polynomial& argument : result.arguments)
      argument = (*this)(argument);
    if (result.binders.empty() && result.kind != Kind::Recursion)
      result.condition = (*this)(result.condition);
    else
      enter(result, unusedNames(entry));
    std::optional<Polynomial> other;
    if (*replace_ && (result.kind != Kind::Recur || !isInRecursion_))
      other = (*replace_)(result);
    return results_[var] = other ? *other : make(std::move(result));
  }

  /// For the binders, names that nothing substituted has.
  [[nodiscard]] std::vector<Var> unusedNames(const Entry& entry) const {
    Symbols used = entry.symbols;
    for (const Var var : entry.symbols.variables)
      if (const auto value = values_->find(var); value != values_->end())
        collect(value->second, used);
    std::vector<Var> names;
    for (std::uint32_t number = 0; names.size() < entry.application->binders.size(); ++number)
      if (!used.variables.contains(bound(number)))
        names.push_back(bound(number));
    return names;
  }

  const Substitution* values_;
  const Replacement* replace_;
  bool isInRecursion_;
  std::map<Var, Polynomial> results_;
};

void visitAll(const std::vector<Var>& vars, std::set<Var>& seen,
              const std::function<void(Var, const Application&)>& visit) {
  for (const Var var : vars) {
    const Application* application = applicationOf(var);
    if (application == nullptr || !seen.insert(var).second)
      continue;
    for (const Polynomial& argument : application->arguments)
      visitAll(argument.variables(), seen, visit);
    visitAll(application->condition.variables(), seen, visit);
    visitAll(application->body.variables(), seen, visit);
    visitAll(application->measure.variables(), seen, visit);
    visit(var, *application);
  }
}

} // namespace

Polynomial make(Application application) {
  if (!isWellFormed(application))
    throw std::invalid_argument("a malformed term");
  if (std::optional<Polynomial> plain = simpler(application))
    return *plain;
  Symbols symbols = scopedSymbols(application);
  // With the lowest names that are not taken, terms that differ only in names are one.
  std::vector<Var> names;
  for (std::uint32_t number = 0; names.size() < application.binders.size(); ++number)
    if (!symbols.variables.contains(bound(number)))
      names.push_back(bound(number));
  if (names != application.binders)
    Rewriter({}, {}).enter(application, std::move(names));
  for (const Polynomial& argument : application.arguments)
    collect(argument, symbols);
  Sort sort = std::ranges::all_of(application.arguments, isIntegral) ? Sort::Integer : Sort::Real;
  if (application.kind == Kind::Element) {
    symbols.functions.insert(application.function);
    sort = application.function.sort;
  }
  return Var{Numbering::shared().numberOf(std::move(application), std::move(symbols)), sort};
}

const Application* applicationOf(Var var) {
  return var.index < firstApplication ? nullptr : Numbering::shared().at(var).application;
}

Var bound(std::uint32_t number) { return {firstBound + number, Sort::Integer}; }
bool isBound(Var var) { return firstBound <= var.index && var.index < firstApplication; }
std::uint32_t numberOf(Var bound) { return bound.index - firstBound; }
Var auxiliary(std::uint32_t number, Sort sort) { return {firstAuxiliary + number, sort}; }

Polynomial element(Var array, const Polynomial& index) {
  return make({.kind = Kind::Element, .arguments = {index}, .function = array});
}

Polynomial choice(const Formula& condition, const Polynomial& ifTrue, const Polynomial& ifFalse) {
  return make({.kind = Kind::Choice, .arguments = {ifTrue, ifFalse}, .condition = condition});
}

Polynomial quotient(const Polynomial& dividend, const Polynomial& divisor) {
  return make({.kind = Kind::Quotient, .arguments = {dividend, divisor}});
}

Formula some(std::vector<Var> binders, const Formula& condition) {
  const std::set<Var> used = symbolsOf(condition).variables;
  std::erase_if(binders, [&](Var binder) { return !used.contains(binder); });
  if (binders.empty())
    return condition;
  return atLeast(make({.kind = Kind::Some, .binders = std::move(binders), .condition = condition}),
                 1);
}

Polynomial total(Var binder, const Polynomial& body, const Polynomial& end) {
  return make({.kind = Kind::Total, .arguments = {end}, .binders = {binder}, .body = body});
}

bool isIntegral(const Polynomial& polynomial) {
  return polynomial.hasIntegerVariables() && polynomial.content().isInteger();
}

bool isPlain(const Formula& formula) {
  if (!formula.isAtom())
    return std::ranges::all_of(formula.operands(), isPlain);
  return std::ranges::all_of(formula.atom().polynomial.terms(), [](const Term& term) {
    return term.monomial.degree() == 0 || term.monomial.powers().back().var.index < firstBound;
  });
}

std::vector<Formula> plainAmong(std::vector<Formula> formulas) {
  std::erase_if(formulas, std::not_fn(isPlain));
  return formulas;
}

std::vector<Var> Symbols::boundVariables() const {
  return {variables.lower_bound(bound(0)), variables.end()};
}

Symbols symbolsOf(const Polynomial& polynomial) {
  Symbols symbols;
  collect(polynomial, symbols);
  return symbols;
}

Symbols symbolsOf(const Formula& formula) {
  Symbols symbols;
  formula.forEachAtom([&](const Atom& atom) { collect(atom.polynomial, symbols); });
  return symbols;
}

void forEachApplication(const Formula& formula,
                        const std::function<void(Var, const Application&)>& visit) {
  std::set<Var> seen;
  visitAll(formula.variables(), seen, visit);
}

void forEachApplication(const Polynomial& polynomial,
                        const std::function<void(Var, const Application&)>& visit) {
  std::set<Var> seen;
  visitAll(polynomial.variables(), seen, visit);
}

Polynomial rewrite(const Polynomial& polynomial, const Substitution& values,
                   const Replacement& replace) {
  return Rewriter(values, replace)(polynomial);
}

Formula rewrite(const Formula& formula, const Substitution& values, const Replacement& replace) {
  return Rewriter(values, replace)(formula);
}

} // namespace invgen::terms
