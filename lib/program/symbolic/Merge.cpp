#include "program/symbolic/Merge.h"

#include "logic/BasicSet.h"

namespace invgen::symbolic {
namespace {

class Merger {
public:
  explicit Merger(std::vector<State> states) : states_(std::move(states)) {}

  std::optional<State> run(const CutGraph& graph, BlockId block) {
    Store store(graph.program().variables.size());
    std::vector<VariableId> differing;
    for (VariableId id = 0; id < store.size(); ++id) {
      const auto isSet = [&](const State& state) { return state.store[id] != nullptr; };
      const auto isSame = [&](const State& state) {
        return state.store[id] == states_[0].store[id];
      };
      if (!graph.isRelevant(block, id) || !std::ranges::all_of(states_, isSet))
        continue;
      if (std::ranges::all_of(states_, isSame))
        store[id] = states_[0].store[id];
      else
        differing.push_back(id);
    }
    for (const VariableId id : differing)
      store[id] = std::make_shared<const Value>(mergeVariable(graph.program().unknown(id)));
    std::vector<Facts> branches;
    for (State& state : states_)
      if (state.facts.feasible())
        branches.push_back(std::move(state.facts));
    if (branches.empty())
      return std::nullopt;
    State merged{Facts::join(branches), std::move(store)};
    for (const auto& [key, var] : switched_)
      merged.facts.restateRange(var);
    for (const VariableId id : differing)
      merged.facts.restateRange(merged.store[id]->term);
    return merged;
  }

private:
  /// A value that equals the variable's on each of the paths.
  Value mergeVariable(Var var) {
    std::vector<Value> values;
    for (State& state : states_)
      values.push_back(state.facts.refresh(state.settle(var.index)));
    const std::optional<Polynomial> sum = asSwitchedSum(values);
    Value merged{.term = sum ? *sum : states_[0].facts.fresh(var.sort), .range = values[0].range};
    if (std::ranges::any_of(values, [](const Value& value) { return !value.nan.isFalse(); }))
      merged.nan = atLeast(states_[0].facts.fresh(Sort::Integer), 1);
    for (std::size_t i = 0; i < states_.size(); ++i) {
      const Value& value = values[i];
      merged.range = hull(merged.range, value.range);
      states_[i].facts.assume((sum ? Formula() : equal(merged.term, value.term)) &&
                              ((merged.nan && value.nan) || (!merged.nan && !value.nan)));
      states_[i].facts.assumeLemma(within(merged.term, value.range));
    }
    return merged;
  }

  /// Where the paths differ by little, the first one's term plus each difference, switched on for
  /// its own path. All variables share the switches, so a linear relation that every path keeps
  /// still cancels, where a solver would have to try every way through a chain of branches.
  std::optional<Polynomial> asSwitchedSum(const std::vector<Value>& values) {
    constexpr std::size_t mostPaths = 3;
    constexpr std::size_t mostTerms = 2;
    const Polynomial& base = values[0].term;
    const auto isClose = [&](const Value& value) {
      const Polynomial gap = value.term - base;
      return gap.isZero() ||
             (values.size() <= mostPaths && gap.degree() <= 1 && gap.terms().size() <= mostTerms &&
              gap.hasIntegerVariables() && gap.content().isInteger() && base.hasIntegerVariables());
    };
    if (!std::ranges::all_of(values, isClose))
      return std::nullopt;
    Polynomial sum = base;
    for (std::size_t path = 1; path < values.size(); ++path) {
      const Polynomial gap = values[path].term - base;
      for (const auto& [coefficient, monomial] : gap.terms())
        sum += switchedOn(path, monomial) * coefficient;
    }
    return sum;
  }

  /// An unknown that is the monomial on one path, and 0 on the others.
  Var switchedOn(std::size_t path, const Monomial& monomial) {
    const auto [entry, isNew] = switched_.try_emplace({path, monomial});
    if (isNew) {
      entry->second = states_[0].facts.fresh(Sort::Integer);
      for (std::size_t i = 0; i < states_.size(); ++i)
        states_[i].facts.assume(equal(entry->second, Polynomial(monomial, i == path ? 1 : 0)));
    }
    return entry->second;
  }

  std::vector<State> states_;
  std::map<std::pair<std::size_t, Monomial>, Var> switched_;
};

} // namespace

std::optional<State> merge(std::vector<State> states, const CutGraph& graph, BlockId block) {
  return Merger(std::move(states)).run(graph, block);
}

} // namespace invgen::symbolic
