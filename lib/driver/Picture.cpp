#include "driver/Picture.h"

#include "driver/Describe.h"
#include "engines/Samples.h"
#include "engines/squeezing/Dynamics.h"
#include "plot/Plot.h"

#include <algorithm>
#include <fmt/core.h>

namespace invgen::driver {
namespace {

using Role = plot::Region::Role;

constexpr std::size_t maxCases = 64;
constexpr double secondsToSimulate = 0.2;

class LoopPicture {
public:
  LoopPicture(const CutGraph& graph, CutId cut, const std::vector<Formula>& lemmas)
      : graph_(graph), cut_(cut), state_(graph.cuts()[cut].state), lemmas_(lemmas),
        states_(simulate()) {
    std::set<PropertyId> properties;
    for (PropertyId id = 0; id < graph.program().properties.size(); ++id)
      properties.insert(id);
    const engines::States none(graph.cuts().size());
    engines::Dynamics dynamics(graph, Invariant(none.size()), properties);
    initial_ = dynamics.initial().value_or(none)[cut];
    bad_ = dynamics.bad().value_or(none)[cut];
  }

  std::optional<std::string> draw(const std::vector<std::string>& axisNames) {
    const std::vector<Var> axes = axisNames.empty() ? chooseAxes() : findAxes(axisNames);
    if (axes.empty())
      return std::nullopt;
    plot::Figure figure{.title =
                            fmt::format("Invariant of the loop at line {} of {}{}",
                                        placeOf(graph_, cut_).line, graph_.program().entryPoint,
                                        state_.size() > axes.size() ? ", projected" : ""),
                        .x = {axes[0], nameOf(axes[0])},
                        .states = states_,
                        .statesLabel = "simulated runs"};
    if (axes.size() > 1 && axes[1] != axes[0])
      figure.y = {axes[1], nameOf(axes[1])};
    if (auto cases = disjunctiveNormalForm(Formula::all(lemmas_), maxCases))
      figure.regions.push_back({Role::Separator, "invariant", std::move(*cases)});
    if (!initial_.empty())
      figure.regions.push_back({Role::Initial, "initial states", initial_});
    if (!bad_.empty())
      figure.regions.push_back(badRegion(axes));
    return plot::toSvg(figure);
  }

private:
  [[nodiscard]] std::string nameOf(Var var) const {
    return graph_.program().variables[var.index].name;
  }

  [[nodiscard]] std::vector<Var> findAxes(const std::vector<std::string>& names) const {
    std::vector<Var> axes;
    for (const std::string& name : names) {
      const auto found = std::ranges::find(state_, name, [&](Var var) { return nameOf(var); });
      if (found == state_.end())
        return {};
      axes.push_back(*found);
    }
    return axes;
  }

  /// Those that weigh most, on the simulated states, in curved or relational lemmas.
  [[nodiscard]] std::vector<Var> chooseAxes() const {
    Point extents;
    for (const Point& state : states_)
      for (const auto& [var, value] : state)
        extents[var] = std::max(extents[var], value.abs());
    std::map<Var, std::pair<std::size_t, Rational>> interest;
    for (const Formula& lemma : lemmas_)
      lemma.forEachAtom([&](const Atom& atom) {
        const std::size_t rank = lemma.degree() + lemma.variables().size();
        for (const Var var : atom.polynomial.variables()) {
          Rational weight;
          for (const Term& term : atom.polynomial.terms())
            if (term.monomial.degreeIn(var) > 0)
              weight += Polynomial(term.monomial, term.coefficient.abs()).evaluate(extents);
          interest[var] = std::max(interest[var], {rank, weight});
        }
      });
    std::vector<Var> axes = state_;
    std::erase_if(axes, [&](Var var) { return graph_.program().variables[var.index].temporary; });
    std::ranges::sort(axes, std::greater(), [&](Var var) { return interest[var]; });
    axes.resize(std::min<std::size_t>(axes.size(), 2));
    std::ranges::sort(axes);
    return axes;
  }

  [[nodiscard]] std::vector<Point> simulate() const {
    const engines::Samples samples =
        engines::sampleStates(graph_, 1, Deadline::in(secondsToSimulate));
    std::vector<Point> points;
    for (const engines::Samples::State& values : samples.states[cut_]) {
      Point& point = points.emplace_back();
      for (std::size_t i = 0; i < state_.size(); ++i)
        point[state_[i]] = values[i];
    }
    return points;
  }

  /// The shadow of a failure that depends on a hidden variable would cover the whole plane, so
  /// those are held at the middle of their simulated values.
  [[nodiscard]] plot::Region badRegion(const std::vector<Var>& axes) const {
    const Formula bad = engines::formulaOf(bad_);
    Substitution held;
    for (const Var var : state_) {
      if (std::ranges::count(axes, var) > 0)
        continue;
      std::vector<Rational> values;
      for (const Point& state : states_)
        values.push_back(state.at(var));
      std::ranges::sort(values);
      held[var] = values.empty() ? 0 : values[values.size() / 2];
    }
    const Formula slice = bad.substitute(held);
    return {Role::Bad, slice == bad ? "bad states" : "bad states (slice)",
            disjunctiveNormalForm(slice, maxCases).value_or(std::vector<BasicSet>())};
  }

  const CutGraph& graph_;
  CutId cut_;
  const std::vector<Var>& state_;
  const std::vector<Formula>& lemmas_;
  std::vector<Point> states_;
  std::vector<BasicSet> initial_;
  std::vector<BasicSet> bad_;
};

} // namespace

std::optional<std::string> drawInvariant(const CutGraph& graph, const Invariant& invariant,
                                         const std::vector<std::string>& axisNames) {
  for (CutId cut = 1; cut < invariant.size(); ++cut)
    if (!invariant[cut].empty())
      if (std::optional<std::string> svg = LoopPicture(graph, cut, invariant[cut]).draw(axisNames))
        return svg;
  return std::nullopt;
}

} // namespace invgen::driver
