#include "engines/inductive/Cycle.h"

#include "logic/Elimination.h"
#include "program/Executor.h"

#include <algorithm>

namespace invgen::engines {
namespace {

constexpr std::size_t mostMoves = 96;

std::set<CutId> reachableFrom(const CutGraph& graph, CutId start) {
  std::set<CutId> reached;
  for (std::vector<CutId> pending{start}; !pending.empty();) {
    const CutId cut = pending.back();
    pending.pop_back();
    for (const CutId next : graph.cuts()[cut].next)
      if (reached.insert(next).second)
        pending.push_back(next);
  }
  return reached;
}

/// Constants and the ranges of integers simplify a step, and those of buffers bound its inputs.
/// Other bounds would only add what follows from them.
std::vector<Formula> simplifying(const Program& program, std::vector<Formula> lemmas) {
  std::erase_if(lemmas, [&](const Formula& lemma) {
    const std::vector<Var> vars = lemma.variables();
    return !lemma.isFalse() && !program.bufferIn(lemma) &&
           (!lemma.isAtom() || vars.size() != 1 ||
            (vars[0].sort == Sort::Real && lemma.atom().relation != Relation::Zero));
  });
  return lemmas;
}

/// An assertion of `false` is guarded by the real condition.
Hazard hazardOf(const Obligation& obligation) {
  Hazard hazard{*obligation.property(), obligation.source, obligation.constraints,
                !obligation.condition};
  if (hazard.violation.isTrue() && !hazard.path.empty()) {
    hazard.violation = hazard.path.back();
    hazard.path.pop_back();
  }
  return hazard;
}

bool isIdentity(const Substitution& next) {
  return std::ranges::all_of(
      next, [](const auto& entry) { return entry.second.asVariable() == entry.first; });
}

Substitution project(const Substitution& next, const std::vector<Var>& state) {
  Substitution result;
  for (const Var var : state)
    result[var] = next.at(var);
  return result;
}

/// Whether a new value has a truncated quotient in it.
bool truncates(const Transition& transition, Var var, std::uint32_t firstLocal) {
  const std::vector<Var> unknowns = transition.next.at(var).variables();
  for (const Move& move :
       casesOf(transition.guard(), {{var, transition.next.at(var)}}, {Var{firstLocal - 1}})
           .value_or(std::vector<Move>()))
    for (const Var unknown : move.next.at(var).variables())
      if (unknown.sort == Sort::Real && !std::ranges::binary_search(unknowns, unknown) &&
          move.next.at(var).degree() == 1)
        return true;
  return false;
}

/// Whether a quotient flows into the state of a loop. A checksum's does only through an exclusive
/// or, which is far from linear.
bool keepsQuotient(const CutGraph& graph) {
  std::multimap<VariableId, const ExprNode*> values;
  for (const Block& block : graph.program().blocks)
    for (const Statement& statement : block.statements)
      if (const auto* assign = std::get_if<Assign>(&statement))
        values.emplace(assign->target, assign->value.get());
  std::vector<const ExprNode*> pending;
  const auto follow = [&](VariableId id) {
    for (auto [value, end] = values.equal_range(id); value != end; ++value)
      pending.push_back(value->second);
    values.erase(id);
  };
  for (const CutPoint& cut : graph.cuts())
    for (const Var var : cut.state)
      follow(var.index);
  for (std::set<const ExprNode*> seen; !pending.empty();) {
    const ExprNode* node = pending.back();
    pending.pop_back();
    if (node->op == Op::ShiftRight || node->op == Op::Divide)
      return true;
    if (node->op == Op::Variable)
      follow(node->id);
    if (node->op != Op::BitXor && seen.insert(node).second)
      for (const Expr& operand : node->operands)
        pending.push_back(operand.get());
  }
  return false;
}

} // namespace

bool mayHaveSignals(const CutGraph& graph) {
  const auto hasReal = [](const CutPoint& cut) {
    return std::ranges::count(cut.state, Sort::Real, &Var::sort) > 0;
  };
  return graph.cuts().size() > 1 && graph.unmodelled() == nullptr &&
         (std::ranges::any_of(graph.cuts(), hasReal) || keepsQuotient(graph));
}

std::vector<std::vector<CutId>> cyclesOf(const CutGraph& graph) {
  std::vector<std::set<CutId>> reached;
  for (CutId cut = 0; cut < graph.cuts().size(); ++cut)
    reached.push_back(reachableFrom(graph, cut));
  std::vector<std::vector<CutId>> cycles;
  for (CutId cut = 1; cut < reached.size(); ++cut) {
    std::vector<CutId> cycle;
    for (const CutId other : reached[cut])
      if (reached[other].contains(cut))
        cycle.push_back(other);
    if (!cycle.empty() && cycle.front() == cut)
      cycles.push_back(std::move(cycle));
  }
  return cycles;
}

Cycle::Cycle(Search& search, const CutGraph& ideal, std::vector<CutId> heads)
    : search_(&search), heads_(std::move(heads)) {
  for (CutId source = 0; source < ideal.cuts().size(); ++source)
    if (std::ranges::any_of(ideal.cuts()[source].next, [&](CutId cut) { return contains(cut); }))
      addStep(ideal, source);
  findSignals();
}

bool Cycle::contains(CutId cut) const { return std::ranges::binary_search(heads_, cut); }

void Cycle::addStep(const CutGraph& ideal, CutId source) {
  Step step = stepFrom(ideal, source, simplifying(ideal.program(), search_->known()[source]));
  std::vector<Hazard> hazards;
  std::set<Formula> asserted;
  for (const Obligation& obligation : step.obligations) {
    if (!obligation.property() || obligation.condition.isTrue() || !contains(source))
      continue;
    hazards.push_back(hazardOf(obligation));
    for (const Formula& part : (!hazards.back().violation).conjuncts())
      asserted.insert(part);
  }
  const auto isAsserted = [&](const Formula& formula) { return asserted.contains(formula); };
  for (Hazard& hazard : hazards) {
    std::erase_if(hazard.path, isAsserted);
    for (const Formula& part : (!hazard.violation).conjuncts())
      hazards_.push_back({hazard.property, source, hazard.path, !part});
  }
  for (Transition& transition : step.transitions) {
    std::erase_if(transition.constraints, isAsserted);
    if (contains(transition.target))
      (contains(source) ? inner_ : entries_).push_back(std::move(transition));
  }
}

void Cycle::findSignals() {
  const std::vector<CutPoint>& cuts = search_->graph().cuts();
  const auto firstLocal = static_cast<std::uint32_t>(search_->program().variables.size());
  std::vector<Var> integers;
  for (const Var var : cuts[heads_.front()].state)
    if (std::ranges::all_of(
            heads_, [&](CutId head) { return std::ranges::binary_search(cuts[head].state, var); }))
      (var.sort == Sort::Real ? signals_ : integers).push_back(var);

  std::vector<Var> truncated;
  for (const Var var : integers)
    if (std::ranges::any_of(inner_, [&](const Transition& transition) {
          const std::vector<Var> unknowns = transition.next.at(var).variables();
          return !unknowns.empty() && unknowns.back().index >= firstLocal &&
                 truncates(transition, var, firstLocal);
        }))
      truncated.push_back(var);
  const std::vector<Var> reals = signals_;
  signals_ = integers;
  signals_ = cone(truncated);
  signals_.insert(signals_.end(), reals.begin(), reals.end());
  std::ranges::sort(signals_);
}

bool Cycle::isParameter(Var var) const {
  return std::ranges::all_of(inner_, [&](const Transition& transition) {
    const Polynomial& value = transition.next.at(var);
    return value.asVariable() == var || (value.isConstant() && knownBox()[var].isPoint());
  });
}

std::vector<Hazard> Cycle::hazards() const {
  std::vector<Hazard> open = hazards_;
  std::erase_if(open, [&](const Hazard& h) { return !search_->open().contains(h.property); });
  return open;
}

std::set<Var> Cycle::originsOf(std::vector<Var> unknowns, const std::vector<Formula>& path) const {
  std::set<Var> seen;
  std::set<Var> origins;
  while (!unknowns.empty()) {
    const Var unknown = unknowns.back();
    unknowns.pop_back();
    if (!seen.insert(unknown).second)
      continue;
    if (unknown.index < search_->program().variables.size()) {
      origins.insert(unknown);
      continue;
    }
    // A local is defined when it is the latest unknown.
    for (const Formula& constraint : path)
      if (const std::vector<Var> vars = constraint.variables();
          std::ranges::binary_search(vars, unknown) &&
          (!constraint.isAtom() || vars.back() == unknown))
        unknowns.insert(unknowns.end(), vars.begin(), vars.end());
  }
  return origins;
}

std::vector<Var> Cycle::cone(const std::vector<Var>& seeds) const {
  std::set<Var> found;
  for (std::vector<Var> pending = seeds; !pending.empty();) {
    const Var var = pending.back();
    pending.pop_back();
    if (std::ranges::count(signals_, var) > 0 && found.insert(var).second)
      for (const Transition& transition : inner_)
        std::ranges::copy(originsOf(transition.next.at(var).variables(), transition.constraints),
                          std::back_inserter(pending));
  }
  return {found.begin(), found.end()};
}

std::vector<Var> Cycle::cone(const std::vector<Hazard>& hazards) const {
  std::vector<Var> seeds;
  for (const Hazard& hazard : hazards)
    std::ranges::copy(originsOf(hazard.violation.variables(), hazard.path),
                      std::back_inserter(seeds));
  return cone(seeds);
}

std::optional<std::vector<Move>> Cycle::cases(CutId source, std::vector<Formula> path,
                                              const Formula& goal, const Substitution& next,
                                              const std::vector<Var>& state,
                                              Knowledge knowledge) const {
  const std::vector<Formula>& lemmas = search_->known()[source];
  if (Bounds bounds; !bounds.assume(Formula::all(lemmas) && Formula::all(path) && goal))
    return std::vector<Move>();
  for (const Formula& lemma : lemmas) {
    const std::vector<Var> vars = lemma.variables();
    const bool isOctagonal = contains(source) && vars.size() > 1 && lemma.degree() == 1 &&
                             lemma.isAtom() && lemma.atom().relation != Relation::Zero;
    const bool isOnState = std::ranges::find_first_of(vars, state) != vars.end();
    if (lemma.isAtom() && lemma.atom().modulus.isZero() && !isOctagonal &&
        (knowledge == Knowledge::All || !isOnState))
      path.push_back(lemma);
  }
  std::vector<Formula> mentions{goal};
  for (const auto& [var, value] : next)
    mentions.push_back(value.isConstant() ? Formula() : atLeast(value, 0));
  for (const Var var : state)
    mentions.push_back(atLeast(var, 0));
  return casesOf(Formula::all(connectedTo(Formula::all(mentions), path)) && goal, next, state);
}

std::optional<System> Cycle::system(const std::vector<Var>& state,
                                    const std::vector<Hazard>& hazards, Knowledge knowledge) const {
  System system{state};
  std::vector<Move> bad;
  const auto append = [](const std::optional<std::vector<Move>>& found, std::vector<Move>& moves) {
    for (const Move& move : found.value_or(std::vector<Move>()))
      if (std::ranges::none_of(moves, [&](const Move& other) {
            return other.next == move.next && other.set.toFormula() == move.set.toFormula();
          }))
        moves.push_back(move);
    return found && moves.size() <= mostMoves;
  };
  for (const Transition& entry : entries_)
    if (!append(cases(entry.source, entry.constraints, {}, project(entry.next, state), {},
                      Knowledge::All),
                system.entries))
      return std::nullopt;
  for (const Transition& step : inner_)
    if (!append(
            cases(step.source, step.constraints, {}, project(step.next, state), state, knowledge),
            system.moves))
      return std::nullopt;
  for (const Hazard& hazard : hazards)
    if (!append(cases(hazard.source, hazard.path, hazard.violation, {}, state, knowledge), bad))
      return std::nullopt;
  std::erase_if(system.moves, [](const Move& move) { return isIdentity(move.next); });
  for (Move& move : bad)
    system.bad.push_back(std::move(move.set));
  return system;
}

Box Cycle::knownBox() const {
  std::optional<Bounds> all;
  for (const CutId head : heads_) {
    Bounds bounds;
    if (!bounds.assume(Formula::all(search_->known()[head])))
      continue;
    if (all)
      all->join(bounds);
    else
      all = std::move(bounds);
  }
  return all ? all->box() : Box();
}

std::vector<std::vector<double>> Cycle::samples(const std::vector<Var>& state) const {
  std::vector<std::vector<double>> points;
  for (const CutId head : heads_) {
    const std::vector<Var>& all = search_->graph().cuts()[head].state;
    for (const Samples::State& sample : search_->samples().states[head]) {
      std::vector<double>& point = points.emplace_back();
      for (const Var var : state)
        point.push_back(sample[std::ranges::lower_bound(all, var) - all.begin()].toDouble());
    }
  }
  return points;
}

} // namespace invgen::engines
