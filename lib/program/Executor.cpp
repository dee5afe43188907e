#include "program/Executor.h"

#include "logic/BasicSet.h"
#include "program/symbolic/Arithmetic.h"
#include "program/symbolic/Elements.h"
#include "program/symbolic/Merge.h"

#include <algorithm>
#include <utility>

namespace invgen {

using symbolic::Facts;
using symbolic::State;
using symbolic::Value;

/// The states that wait at each block.
using Frontier = std::map<BlockId, std::vector<State>>;

class Executor::Implementation {
public:
  Implementation(const CutGraph& graph, CutId source, const std::vector<Formula>& lemmas,
                 Branching branching, std::size_t pathLimit)
      : graph_(&graph), program_(&graph.program()), branching_(branching), pathLimit_(pathLimit) {
    locals_.next = static_cast<std::uint32_t>(program_->variables.size());
    locals_.program = program_;
    locals_.lemmas = terms::plainAmong(lemmas);
    for (const Formula& lemma : locals_.lemmas)
      if (const std::optional<BufferId> id = program_->bufferIn(lemma))
        if (const Buffer& buffer = program_->buffers[*id];
            program_->unknown(buffer.element).sort == Sort::Integer)
          locals_.definitions->lemmas.push_back(
              implies(within(terms::bound(0), buffer.indices), program_->withTerms(lemma)));
    for (const Buffer& buffer : program_->buffers)
      locals_.definitions->ranges[program_->unknown(buffer.element)] =
          program_->variables[buffer.element].type.range();
    State state = startState(source, terms::symbolsOf(Formula::all(lemmas)).variables);
    if (state.facts.feasible())
      arrived_.emplace_back(source, std::move(state));
  }

  Step advance() {
    while (!runSegments())
      branching_ = Branching::Merge;
    arrived_.clear();
    for (auto& [block, states] : leaving_)
      for (State& state : gather(block, std::move(states), true))
        arrive(*graph_->cutAt(block), std::move(state));
    step_.roundingErrors = locals_.roundingErrors;
    ++stepIndex_;
    return std::move(step_);
  }

  void separate(const Phase& phase) {
    pathLimit_ *= phase.period;
    for (const auto& [cut, whole] : std::exchange(arrived_, {}))
      for (unsigned number = 0; number < phase.period; ++number) {
        State state = whole;
        const Interval range = whole.facts.path().bounds.range(phase.counter);
        const Value rounds =
            state.facts.arbitrary(Sort::Integer, (range - Interval::point(number)) *
                                                     Interval::point(Rational(1, phase.period)));
        const Value counter =
            state.facts.refresh({rounds.term * Rational(phase.period) + number, range});
        state.facts.assume(equal(phase.counter, counter.term));
        state.facts.notePhase(phase, number);
        state.set(phase.counter.index, counter);
        if (state.facts.feasible())
          arrived_.emplace_back(cut, std::move(state));
      }
  }

  void retain(const std::vector<bool>& keep) {
    std::vector<std::pair<CutId, State>> kept;
    for (std::size_t i = 0; i < arrived_.size(); ++i)
      if (keep[i])
        kept.push_back(std::move(arrived_[i]));
    arrived_ = std::move(kept);
  }

  std::map<std::pair<std::size_t, InputId>, Var> inputs;
  std::map<Var, Formula> inputIsNan;
  std::map<InputId, Interval> inputLimits;

private:
  State startState(CutId source, const std::set<Var>& notNan) {
    const std::vector<Formula>& lemmas = locals_.lemmas;
    State state{Facts(source, locals_), symbolic::Store(program_->variables.size())};
    const std::vector<Var>& vars = graph_->cuts()[source].state;
    for (const Var var : vars)
      state.facts.assume(within(var, program_->variables[var.index].type.range()));
    // Twice, so that a relation gains from a bound that comes after it.
    for (int pass = 0; pass < 2; ++pass)
      for (const Formula& lemma : lemmas)
        state.facts.assumeLemma(lemma);
    for (const Formula& lemma : lemmas)
      if (lemma.isAtom() && lemma.atom().relation == Relation::Positive && lemma.degree() == 1 &&
          lemma.variables().size() == 1) {
        const Polynomial& room = lemma.atom().polynomial;
        const Rational scale = 1 / room.terms().front().coefficient.abs();
        assumeBelow(state.facts, program_->variables[lemma.variables()[0].index].type,
                    (room.constantTerm() - room) * scale, room.constantTerm() * scale);
      }
    for (const Var var : vars) {
      Value value{.term = var};
      if (mayBeNan(var) && !notNan.contains(var))
        value.nan = state.facts.arbitraryTruth();
      if (var.sort == Sort::Real && std::ranges::find(lemmas, divisible(var, 1)) != lemmas.end())
        value.grid = 1;
      state.set(var.index, std::move(value));
    }
    return state;
  }

  /// A Real holds a NaN only by way of a Float, and only an annotation's temporary is such a Real.
  [[nodiscard]] bool mayBeNan(Var var) const {
    const auto isFloat = [](const Variable& variable) { return variable.type.isFloat(); };
    return var.sort == Sort::Real && std::ranges::any_of(program_->variables, isFloat);
  }

  /// Runs each arrived state to its next cut points. False if that splits into too many paths.
  bool runSegments() {
    step_ = {};
    leaving_.clear();
    for (CutId cut = 0; cut < graph_->cuts().size(); ++cut) {
      const CutPoint& point = graph_->cuts()[cut];
      Frontier inside;
      for (const auto& [at, state] : arrived_)
        if (at == cut)
          inside[point.block].push_back(state);
      for (auto block = point.segment.begin(); !inside.empty(); ++block) {
        auto waiting = inside.extract(*block);
        if (!waiting)
          continue;
        if (branching_ == Branching::Split && waiting.mapped().size() > pathLimit_)
          return false;
        for (State& state : gather(*block, std::move(waiting.mapped())))
          runBlock(*block, std::move(state), inside);
      }
    }
    return branching_ == Branching::Merge || std::ranges::all_of(leaving_, [&](const auto& entry) {
             return entry.second.size() <= pathLimit_;
           });
  }

  void runBlock(BlockId id, State state, Frontier& inside) {
    const Block& block = program_->blocks[id];
    for (std::size_t i = 0; i < block.statements.size() && state.facts.feasible(); ++i)
      if (graph_->isNeeded(id, i))
        execute(block.statements[i], state);
    const auto pass = [&](BlockId target, State next) {
      if (next.facts.feasible())
        (graph_->cutAt(target) ? leaving_ : inside)[target].push_back(std::move(next));
    };
    if (const auto* jump = std::get_if<Jump>(&block.terminator)) {
      pass(jump->target, std::move(state));
    } else if (const auto* branch = std::get_if<Branch>(&block.terminator)) {
      state.prepare(branch->condition);
      State other = state;
      state.evaluator().assume(branch->condition, true);
      other.evaluator().assume(branch->condition, false);
      state.facts.propagateQuotients();
      other.facts.propagateQuotients();
      pass(branch->ifTrue, std::move(state));
      pass(branch->ifFalse, std::move(other));
    }
  }

  void execute(const Statement& statement, State& state) {
    if (const auto* assign = std::get_if<Assign>(&statement)) {
      const ExprNode& source = *assign->value;
      if (source.op == Op::Variable && state.store[source.id]) {
        state.store[assign->target] = state.store[source.id];
        return;
      }
      forEachNode(assign->value, [&](const ExprNode& node) {
        if (node.op == Op::Select || node.type == Type::boolean())
          state.prepare(node.op == Op::Select ? node.operands[0] : Expr(assign->value, &node));
      });
      state.set(assign->target, state.evaluator().value(assign->value));
      if (hasSwollenError(*state.store[assign->target], source.type))
        state.settle(assign->target);
    } else if (const auto* havoc = std::get_if<Havoc>(&statement)) {
      state.set(havoc->target, inputValue(*havoc, state.facts));
    } else if (const auto* some = std::get_if<Overwrite>(&statement)) {
      symbolic::overwrite(state, *some);
    } else {
      const Expr condition = expressionsOf(statement).front();
      const auto* assume = std::get_if<Assume>(&statement);
      state.prepare(condition);
      if (assume != nullptr && !assume->precondition) {
        state.evaluator().assume(condition, true);
        return;
      }
      const Formula holds = state.evaluator().condition(condition);
      std::map<Var, std::optional<Polynomial>> values;
      if (assume == nullptr && graph_->keep() == CutGraph::Keep::LoopVariables)
        values = valuesIn(condition, state);
      if (state.facts.feasible())
        step_.obligations.push_back({state.facts.path(), &statement, holds, std::move(values)});
      if (assume != nullptr || graph_->keep() == CutGraph::Keep::Conditions)
        state.facts.assume(holds);
    }
  }

  std::map<Var, std::optional<Polynomial>> valuesIn(const Expr& condition, State& state) const {
    std::map<Var, std::optional<Polynomial>> values;
    forEachNode(condition, [&](const ExprNode& node) {
      if (node.op != Op::Variable || program_->variables[node.id].temporary)
        return;
      const auto& value = state.store[node.id];
      const bool isNumber =
          value && value->isSettled() && state.facts.simplify(value->nan).isFalse();
      values[program_->unknown(node.id)] = isNumber ? std::optional(value->term) : std::nullopt;
    });
    return values;
  }

  /// All paths of a step share one unknown for an input.
  Value inputValue(const Havoc& havoc, Facts& facts) {
    const Type type = program_->variables[havoc.target].type;
    const auto [entry, isNew] = inputs.try_emplace({stepIndex_, havoc.input});
    if (isNew) {
      entry->second = facts.fresh(type.sort());
      inputIsNan[entry->second] =
          type.isFloat() ? atLeast(facts.fresh(Sort::Integer), 1) : Formula::constant(false);
    }
    facts.noteInput(havoc.input);
    facts.assume(within(entry->second, type.range()));
    if (const auto limit = inputLimits.find(havoc.input); limit != inputLimits.end())
      facts.assume(within(entry->second, limit->second));
    return {.term = entry->second, .range = type.range(), .nan = inputIsNan.at(entry->second)};
  }

  /// The states that go on from a block: those that came to it, or their mergers.
  std::vector<State> gather(BlockId block, std::vector<State> states, bool isEnd = false) const {
    if (branching_ == Branching::Split || states.size() <= 1)
      return states;
    const std::optional<VariableId> sign = isEnd ? std::nullopt : signAmong(states, block);
    std::map<std::pair<unsigned, bool>, std::vector<State>> groups;
    for (State& state : states) {
      const auto& phase = state.facts.path().phase;
      groups[{phase ? phase->second : 0, sign && state.store[*sign]->range.isNonnegative()}]
          .push_back(std::move(state));
    }
    states.clear();
    for (auto& [key, group] : groups)
      if (group.size() == 1)
        states.push_back(std::move(group.front()));
      else if (std::optional<State> merged = symbolic::merge(std::move(group), *graph_, block))
        states.push_back(std::move(*merged));
    return states;
  }

  /// A variable that is 1 in some states and -1 in the others. A product with it is linear for as
  /// long as those stay apart.
  [[nodiscard]] std::optional<VariableId> signAmong(const std::vector<State>& states,
                                                    BlockId block) const {
    for (VariableId id = 0; id < program_->variables.size(); ++id) {
      std::set<std::optional<Rational>> values;
      for (std::size_t i = 0; i < states.size() && graph_->isRelevant(block, id); ++i)
        values.insert(states[i].store[id] ? states[i].store[id]->asConstant() : std::nullopt);
      if (values.size() == 2 && values.contains(1) && values.contains(-1))
        return id;
    }
    return std::nullopt;
  }

  void arrive(CutId target, State state) {
    Transition transition;
    transition.target = target;
    if (!program_->buffers.empty())
      transition.anyIndex = program_->unknown(program_->anyIndex);
    for (const Var var : graph_->cuts()[target].state) {
      if (!state.store[var.index])
        state.set(var.index, anyValue(state.facts, program_->variables[var.index].type));
      const Value value = state.facts.refresh(state.settle(var.index));
      if (value.term.degree() <= 1 || var.sort == Sort::Real)
        state.facts.assume(within(value.term, value.range));
      transition.next[var] = value.term;
      if (!value.nan.isFalse())
        transition.nextIsNan[var] = value.nan;
    }
    if (!state.facts.feasible())
      return;
    static_cast<Path&>(transition) = state.facts.path();
    step_.transitions.push_back(std::move(transition));
    arrived_.emplace_back(target, std::move(state));
  }

  const CutGraph* graph_;
  const Program* program_;
  Branching branching_;
  std::size_t pathLimit_;
  symbolic::Locals locals_;
  std::size_t stepIndex_ = 0;
  /// In the order of the last step's transitions.
  std::vector<std::pair<CutId, State>> arrived_;
  Frontier leaving_;
  Step step_;
};

Executor::Executor(const CutGraph& graph, CutId source, const std::vector<Formula>& lemmas,
                   Branching branching, std::size_t pathLimit)
    : implementation_(
          std::make_unique<Implementation>(graph, source, lemmas, branching, pathLimit)) {}
Executor::Executor(Executor&&) noexcept = default;
Executor& Executor::operator=(Executor&&) noexcept = default;
Executor::~Executor() = default;

Step Executor::advance() { return implementation_->advance(); }
void Executor::separate(const Phase& phase) { implementation_->separate(phase); }
void Executor::confine(InputId input, const Interval& range) {
  implementation_->inputLimits[input] = range;
}

void Executor::retain(const std::vector<bool>& keep) { implementation_->retain(keep); }

const std::map<std::pair<std::size_t, InputId>, Var>& Executor::inputs() const {
  return implementation_->inputs;
}

const Formula& Executor::isNan(Var input) const { return implementation_->inputIsNan.at(input); }

Step stepFrom(const CutGraph& graph, CutId source, const std::vector<Formula>& lemmas,
              Branching branching, const std::optional<Phase>& phase) {
  Executor executor(graph, source, lemmas, branching);
  if (phase)
    executor.separate(*phase);
  return executor.advance();
}

} // namespace invgen
