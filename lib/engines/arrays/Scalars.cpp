// A lemma about elements is seldom inductive without facts about counters and sums, and those may
// in turn rest on it. So they are guessed from the same states, and proposed together.

#include "engines/arrays/Guesses.h"
#include "engines/arrays/Table.h"

#include <algorithm>

namespace invgen::engines::arrays {
namespace {

constexpr std::size_t mostMonomials = 60;

class ScalarGuesser {
public:
  explicit ScalarGuesser(const Site& site)
      : site_(&site), integers_(site.integers()), marks_(site.marks()),
        counters_(site.outline->countersAt(site.cut)) {
    findGhosts();
  }

  std::vector<Formula> run() {
    guessEquations({});
    for (const Var var : counters_)
      if (const Counter& counter = *site_->outline->counterAt(site_->cut, var);
          counter.start && site_->sketch().fits(site_->cut, *counter.start))
        guessFromCounter(var, counter, *counter.start);
    guessBounds();
    guessProducts();
    for (const Formula& fact : site_->mined->facts)
      guessFromFact(fact);
    return {guesses_.begin(), guesses_.end()};
  }

private:
  bool offer(const Formula& guess) {
    const bool holds = guess.size() > 0 && site_->sketch().fits(site_->cut, guess) &&
                       (guesses_.contains(guess) || site_->holds(guess));
    if (holds)
      guesses_.insert(guess);
    return holds;
  }

  /// The sums and single elements that a variable may hold.
  void findGhosts() {
    const auto add = [&](const Polynomial& term) {
      const std::optional<Var> var = term.asVariable();
      if (var && var->sort == Sort::Integer && site_->sketch().fits(site_->cut, term) &&
          std::ranges::count(ghosts_, *var) == 0)
        ghosts_.push_back(*var);
    };
    for (const Var aggregate : site_->mined->aggregates) {
      const terms::Application& call = *terms::applicationOf(aggregate);
      for (const int offset : {0, -1, 1})
        for (std::size_t i = 0; i < call.arguments.size(); ++i)
          for (const Polynomial& mark : marks_)
            if (terms::Application moved = call;
                offset == 0 || call.kind == terms::Application::Kind::Recursion) {
              moved.arguments[i] = mark + offset;
              add(terms::make(std::move(moved)));
            }
      add(aggregate);
    }
    for (const Var array : site_->sketch().arrays)
      for (const Polynomial& mark : marks_)
        for (const int offset : {0, -1})
          add(terms::element(array, mark + (mark.isZero() ? -offset : offset)));
  }

  void guessEquations(const Formula& guard) {
    const Meter meter(guard);
    std::vector<Table::Place> places;
    std::set<std::vector<double>> seen;
    std::vector<Table::Place> distinct;
    for (const World& state : site_->states) {
      std::vector<double> key;
      for (const Var var : integers_)
        key.push_back(state.values[var.index]);
      if (meter.holds(state) && (places.emplace_back(&state, 0), seen.insert(key).second))
        distinct.emplace_back(&state, 0);
    }
    std::set<Var> explained;
    const auto note = [&](const std::optional<Polynomial>& zero) {
      if (zero && !guesses_.contains(equal(*zero, 0)))
        offer(implies(guard, equal(*zero, 0)));
    };
    Table table(places);
    table.add(1);
    std::vector<Var> free;
    for (const Var var : integers_) {
      note(table.add(var));
      if (table.hasGrown())
        free.push_back(var);
    }
    Table linear = table;
    guessPolynomials(Table(distinct), free, [&](const Polynomial& zero) {
      note(zero);
      for (const Var var : free)
        if (zero.degreeIn(var) == 1 && zero.derivative(var).isConstant())
          explained.insert(var);
    });
    // An equation between ghosts alone says what a segment says better.
    Table alone(places);
    alone.add(1);
    for (const Var var : free)
      if (site_->sketch().sizes.contains(var) || isLead(var))
        alone.add(var);
    for (const Var ghost : ghosts_) {
      alone.add(ghost);
      const std::optional<Polynomial> zero = alone.hasGrown() ? linear.add(ghost) : std::nullopt;
      if (zero &&
          std::ranges::none_of(zero->variables(), [&](Var var) { return explained.contains(var); }))
        note(zero);
    }
  }

  [[nodiscard]] bool isLead(Var var) const {
    const Counter* counter = site_->outline->counterAt(site_->cut, var);
    return counter != nullptr && !counter->limit.isTrue();
  }

  static void guessPolynomials(Table table, const std::vector<Var>& vars,
                               const std::function<void(const Polynomial&)>& note) {
    std::vector<Monomial> leading;
    for (unsigned degree = 1; degree <= 3; ++degree) {
      const std::vector<Monomial> monomials = monomialsUpTo(vars, degree);
      if (monomials.size() > mostMonomials)
        return;
      for (const Monomial& monomial : monomials) {
        const auto divides = [&](const Monomial& other) { return monomial.dividedBy(other); };
        if ((degree > 1 && monomial.degree() < degree) ||
            std::ranges::any_of(leading,
                                [&](const Monomial& other) { return divides(other).has_value(); }))
          continue;
        const std::optional<Polynomial> zero = table.add(Polynomial(monomial));
        if (zero && zero->terms().size() <= 8 && std::ranges::any_of(vars, [&](Var var) {
              return zero->degreeIn(var) == 1 && zero->derivative(var).isConstant();
            }))
          note(*zero);
        if (!table.hasGrown())
          leading.push_back(monomial);
      }
    }
  }

  /// Until the first round is over, a variable may lack its value and the counter be past its end.
  void guessFromCounter(Var var, const Counter& counter, const Polynomial& start) {
    const Formula hasBegun = greater((var - start) * counter.step, 0);
    offer(atLeast((var - start) * counter.step, 0));
    if (counter.step.abs() > 1)
      offer(divisible(var - start, counter.step.abs()));
    if (counter.limit.isTrue())
      return;
    const Formula wasWithin =
        terms::rewrite(counter.limit, {{var, var - Polynomial(counter.step)}});
    if (!offer(wasWithin))
      offer(implies(hasBegun, wasWithin));
    guards_.push_back(hasBegun);
    if (counter.loop == site_->cut)
      guessEquations(hasBegun);
  }

  /// The least value of a difference, if it is small or a constant of the program.
  void guessLeast(const Polynomial& term) {
    if (term.isConstant())
      return;
    const Meter meter(term);
    double least = HUGE_VAL;
    for (const World& state : site_->states)
      least = std::min(least, meter(state));
    if (!(std::abs(least) < 0x1p24))
      return;
    const Rational limit = Rational::fromDouble(least);
    if (limit.abs() <= 2 ||
        (term.terms().size() == 1 && site_->sketch().constants.contains(limit.abs())))
      guesses_.insert(atLeast(term, limit));
    for (const int smaller : {0, 1})
      if (limit > smaller)
        guesses_.insert(atLeast(term, smaller));
  }

  void guessBounds() {
    std::vector<Polynomial> values(integers_.begin(), integers_.end());
    for (const Polynomial& mark : marks_)
      if (!mark.isConstant() && std::ranges::count(values, mark) == 0 && mark.terms().size() <= 2)
        values.push_back(mark);
    for (const Var ghost : ghosts_)
      if (terms::applicationOf(ghost)->kind == terms::Application::Kind::Recursion &&
          !terms::symbolsOf(ghost).variables.empty())
        values.emplace_back(ghost);
    for (std::size_t i = 0; i < values.size(); ++i) {
      guessLeast(values[i]);
      guessLeast(-values[i]);
      for (std::size_t j = 0; j < std::min(i, integers_.size()); ++j) {
        guessLeast(values[i] - values[j]);
        guessLeast(values[j] - values[i]);
      }
    }
  }

  /// A variable that a loop divides is the quotient of another by a recursive function.
  void guessProducts() {
    for (const Var ghost : ghosts_)
      if (terms::applicationOf(ghost)->kind == terms::Application::Kind::Recursion)
        for (const Var part : integers_)
          for (const Var whole : integers_)
            if (const Polynomial rest = whole - ghost * Polynomial(part);
                part != whole && site_->holds(atLeast(rest, 0) && less(rest, ghost)))
              guesses_.insert({atLeast(rest, 0), less(rest, ghost)});
  }

  /// What holds at the end of a loop may hold all along with the counter in place of its limit.
  void guessFromFact(const Formula& fact) {
    std::vector<Formula> variants{fact};
    const std::set<Var> vars = terms::symbolsOf(fact).variables;
    for (const Var counter : counters_)
      for (const Var var : vars)
        if (!vars.contains(counter) && var.sort == Sort::Integer &&
            terms::symbolsOf(site_->outline->counterAt(site_->cut, counter)->limit)
                .variables.contains(var))
          variants.push_back(terms::rewrite(fact, {{var, counter}}));
    // A fact about one fixed element may hold once a counter is past it.
    for (const Var counter : counters_)
      for (const auto& [place, value] : site_->sketch().sizes)
        if (const Counter& way = *site_->outline->counterAt(site_->cut, counter);
            terms::isPlain(fact) && !vars.contains(counter) && !offer(fact) &&
            !terms::symbolsOf(way.limit).variables.contains(place))
          offer(implies(greater((counter - Polynomial(place)) * way.step, 0), fact));
    for (const Formula& variant : variants)
      if (!offer(variant) && (variant != fact || !terms::isPlain(fact)))
        for (const Formula& guard : guards_)
          offer(implies(guard, variant));
  }

  const Site* site_;
  std::vector<Var> integers_;
  std::vector<Polynomial> marks_;
  std::vector<Var> counters_;
  std::vector<Var> ghosts_;
  std::vector<Formula> guards_;
  std::set<Formula> guesses_;
};

} // namespace

std::vector<Formula> scalarGuesses(const Site& site) { return ScalarGuesser(site).run(); }

} // namespace invgen::engines::arrays
