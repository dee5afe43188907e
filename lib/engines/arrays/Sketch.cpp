#include "engines/arrays/Sketch.h"

#include "program/TermReader.h"

#include <algorithm>

namespace invgen::engines::arrays {
namespace {

constexpr int smallestSize = 14;
constexpr std::size_t mostSizes = 4;

/// The variables to which some statement adds a constant.
std::set<VariableId> steppedVariables(const Program& program) {
  std::set<VariableId> stepped;
  for (const Block& block : program.blocks)
    for (const Statement& statement : block.statements)
      if (const auto* assign = std::get_if<Assign>(&statement))
        if (anyNode(assign->value, [](const ExprNode& node) {
              return (node.op == Op::Add || node.op == Op::Subtract) &&
                     node.operands[1]->op == Op::Constant;
            }))
          stepped.insert(assign->target);
  return stepped;
}

/// An index that goes round, as in `i = (i + 1) % 100` or `i = (i + 1) & 127`.
struct RingStep {
  Expr sum;
  Rational period;
};

std::optional<RingStep> ringStepOf(const Assign& assign) {
  const auto bare = [](Expr expr) {
    while (expr->op == Op::Convert || expr->op == Op::Explained)
      expr = expr->operands.back();
    return expr;
  };
  const Expr value = bare(assign.value);
  if ((value->op != Op::Remainder && value->op != Op::BitAnd) ||
      value->operands[1]->op != Op::Constant)
    return std::nullopt;
  const Expr sum = bare(value->operands[0]);
  const Rational period = value->operands[1]->value + (value->op == Op::BitAnd ? 1 : 0);
  const bool isStep = sum->op == Op::Add && bare(sum->operands[0])->op == Op::Variable &&
                      bare(sum->operands[0])->id == assign.target &&
                      sum->operands[1]->op == Op::Constant;
  return isStep && period >= smallestSize ? std::optional(RingStep{sum, period}) : std::nullopt;
}

/// The periods of rings, and the indices of the single elements that have variables of their own.
std::set<Rational> placesOf(const Program& program) {
  std::set<Rational> places;
  for (const Block& block : program.blocks)
    for (const Statement& statement : block.statements) {
      const auto* assign = std::get_if<Assign>(&statement);
      if (const std::optional<RingStep> ring =
              assign != nullptr ? ringStepOf(*assign) : std::nullopt)
        places.insert(ring->period);
      else if (assign != nullptr && assign->value->op == Op::Select)
        if (const Expr& test = assign->value->operands[0];
            test->op == Op::Equal && test->operands[1]->op == Op::Constant &&
            test->operands[1]->type.isIntegral() && test->operands[1]->value >= smallestSize &&
            assign->value->operands[2]->op == Op::Variable &&
            assign->value->operands[2]->id == assign->target)
          places.insert(test->operands[1]->value);
    }
  return places.size() < mostSizes ? places : std::set<Rational>();
}

/// The constants with which a branch compares such a variable, or from which it counts down.
std::set<Rational> limitsOf(const Program& program) {
  const std::set<VariableId> stepped = steppedVariables(program);
  const auto isStepped = [&](const ExprNode& node) {
    return node.op == Op::Variable && stepped.contains(node.id);
  };
  std::set<Rational> limits;
  const auto add = [&](const Expr& expr) {
    if (expr->op == Op::Constant && expr->type.isIntegral() && expr->value >= smallestSize)
      limits.insert(expr->value);
  };
  std::set<VariableId> tested;
  for (const Block& block : program.blocks)
    for (const Expr& condition : expressionsOf(block.terminator))
      forEachNode(condition, [&](const ExprNode& node) {
        if (node.op < Op::Less || node.op > Op::NotEqual ||
            anyNode(makeExpr(node), [](const ExprNode& part) { return part.op == Op::Element; }))
          return;
        for (const std::size_t side : {0, 1})
          if (anyNode(node.operands[side], isStepped))
            add(node.operands[1 - side]);
        for (const Expr& operand : node.operands)
          if (isStepped(*operand))
            tested.insert(operand->id);
      });
  for (const Block& block : program.blocks)
    for (const Statement& statement : block.statements)
      if (const auto* assign = std::get_if<Assign>(&statement);
          assign != nullptr && tested.contains(assign->target))
        add(assign->value);
  return limits;
}

/// 100 for 99, and 256 for 255.
Rational roundestNear(const Rational& limit) {
  for (const int gap : {0, 1, -1, 2})
    if ((limit + gap).mod(10).isZero() || (limit + gap).mod(16).isZero())
      return limit + gap;
  return limit;
}

/// A choice that keeps a size within the addresses always goes one way in a short run.
std::optional<Polynomial> withoutClamp(const terms::Application& call) {
  if (call.kind != terms::Application::Kind::Choice || !call.condition.isAtom() ||
      call.condition.atom().relation != Relation::NonNegative)
    return std::nullopt;
  const Rational margin = call.condition.atom().polynomial.constantTerm();
  if (margin.abs() < Rational::powerOfTwo(33))
    return std::nullopt;
  return call.arguments[margin.sign() > 0 ? 0 : 1];
}

class Sketcher {
public:
  explicit Sketcher(Sketch& sketch) : sketch_(&sketch), program_(&sketch.graph->program()) {}

  Sketch::Block sketch(BlockId id) {
    const Block& block = program_->blocks[id];
    Sketch::Block result{.next = successors(block)};
    for (std::size_t i = 0; i < block.statements.size(); ++i)
      if (sketch_->graph->isNeeded(id, i))
        add(block.statements[i], result);
    if (const auto* branch = std::get_if<Branch>(&block.terminator)) {
      result.condition = truth(branch->condition);
      result.next = {branch->ifTrue, branch->ifFalse};
    }
    return result;
  }

private:
  void add(const Statement& statement, Sketch::Block& block) {
    if (const auto* assign = std::get_if<Assign>(&statement)) {
      const Var target = program_->unknown(assign->target);
      noteWrapping(target, assign->value);
      if (const std::optional<RingStep> ring = ringStepOf(*assign))
        block.statements.emplace_back(
            Sketch::Set{target, term(ring->sum), sketch_->scaled(ring->period)});
      else
        block.statements.emplace_back(Sketch::Set{target, term(assign->value)});
    } else if (const auto* havoc = std::get_if<Havoc>(&statement)) {
      block.statements.emplace_back(Sketch::Set{program_->unknown(havoc->target)});
    } else if (const auto* some = std::get_if<Overwrite>(&statement)) {
      if (const Type type = some->value ? some->value->type : Type::integer();
          (type.kind == Type::Kind::Unsigned || (type.bits > 1 && type.bits < 32)) &&
          some->value->op != Op::Constant)
        sketch_->wrapping.insert(arrayOf(some->buffer));
      block.statements.emplace_back(write(*some));
    } else {
      const Expr condition = expressionsOf(statement).front();
      block.statements.emplace_back(
          Sketch::Test{truth(condition), std::holds_alternative<Assert>(statement)});
    }
  }

  void noteWrapping(Var holder, const Expr& value) {
    const Expr& result = value->op == Op::Explained ? value->operands[1] : value;
    const bool narrows = result->op == Op::Convert &&
                         !result->type.range().contains(result->operands[0]->type.range());
    const bool isModular = result->type.kind == Type::Kind::Unsigned && result->op >= Op::Negate &&
                           result->op <= Op::Multiply;
    if (result->type.isIntegral() && (narrows || isModular))
      sketch_->wrapping.insert(holder);
  }

  Sketch::Write write(const Overwrite& some) {
    Sketch::Write result{
        .array = arrayOf(some.buffer), .first = term(some.first), .number = ++writes_};
    result.last = some.last ? term(some.last) : result.first;
    if (some.value && some.value->op == Op::Element && some.value->operands.size() == 2)
      result.value = terms::element(arrayOf(some.value->id),
                                    terms::bound(0) + term(some.value->operands[0]) - result.first);
    else if (some.value && (!some.last || some.value->op == Op::Constant))
      result.value = term(some.value);
    return result;
  }

  [[nodiscard]] Var arrayOf(BufferId id) const {
    return program_->unknown(program_->buffers[id].element);
  }

  Polynomial term(const Expr& expr) {
    return terms::rewrite(reader(expr).number(expr).term, {}, withoutClamp);
  }

  Formula truth(const Expr& expr) {
    return terms::rewrite(reader(expr).truth(expr), {}, withoutClamp);
  }

  /// A factor keeps its value, such as the length of a row.
  TermReader reader(const Expr& expr) {
    std::set<const ExprNode*> kept;
    forEachNode(expr, [&](const ExprNode& node) {
      if (node.op == Op::Constant && node.value.abs() < Rational::powerOfTwo(24))
        sketch_->constants.insert(node.value);
      if (node.op >= Op::Multiply && node.op <= Op::BitXor)
        for (const Expr& operand : node.operands)
          kept.insert(operand.get());
    });
    return TermReader({
        .variable = [&](const ExprNode& node) -> TermReader::Number {
          return {program_->unknown(node.id)};
        },
        .element = [&](BufferId id,
                       const Polynomial& index) { return terms::element(arrayOf(id), index); },
        .function = [&](Type type) { return terms::auxiliary(functions_++, type.sort()); },
        .guess = [this, kept](const ExprNode& node) -> Polynomial {
          return kept.contains(&node) || !node.type.isIntegral() ? node.value
                                                                 : sketch_->scaled(node.value);
        },
    });
  }

  Sketch* sketch_;
  const Program* program_;
  std::uint32_t writes_ = 0;
  std::uint32_t functions_ = 0;
};

} // namespace

bool isWorthSketching(const CutGraph& graph) {
  const auto isBinder = [](const ExprNode& node) {
    return node.op >= Op::Exists && node.op <= Op::Recursion;
  };
  for (const Block& block : graph.program().blocks)
    for (const Statement& statement : block.statements)
      for (const Expr& expr : expressionsOf(statement))
        if (anyNode(expr, isBinder))
          return true;
  return !graph.buffers().empty();
}

Sketch::Sketch(const CutGraph& cutGraph) : graph(&cutGraph) {
  const Program& program = cutGraph.program();
  for (const BufferId id : cutGraph.buffers())
    arrays.push_back(program.unknown(program.buffers[id].element));
  for (const std::set<Rational>& limits : {limitsOf(program), placesOf(program)})
    for (const Rational& limit : limits)
      if (scaled(limit).isConstant() && sizes.size() < mostSizes &&
          limit < Rational::powerOfTwo(30))
        sizes.emplace(Var{firstInput(), Sort::Integer}, roundestNear(limit));
  Sketcher sketcher(*this);
  blocks.resize(program.blocks.size());
  std::set<BlockId> reached;
  for (const CutPoint& cut : cutGraph.cuts())
    reached.insert(cut.segment.begin(), cut.segment.end());
  for (const BlockId id : reached)
    blocks[id] = sketcher.sketch(id);
}

Polynomial Sketch::scaled(const Rational& constant) const {
  constexpr int mostTimes = 4;
  for (const auto& [size, value] : sizes) {
    const Rational times = (constant / value + Rational(1, 2)).floor();
    if (const Rational rest = constant - times * value;
        !times.isZero() && times.abs() <= mostTimes && rest.abs() <= 2)
      return size * times + rest;
  }
  return constant;
}

Formula Sketch::inFullSize(const Formula& formula) const {
  return terms::rewrite(formula, {sizes.begin(), sizes.end()});
}

bool Sketch::fits(CutId cut, const Formula& formula) const {
  bool all = true;
  formula.forEachAtom([&](const Atom& atom) { all = all && fits(cut, atom.polynomial); });
  return all;
}

bool Sketch::fits(CutId cut, const Polynomial& term) const {
  const terms::Symbols symbols = terms::symbolsOf(term);
  return std::ranges::includes(arrays, symbols.functions) &&
         std::ranges::all_of(symbols.variables, [&](Var var) {
           return terms::isBound(var) || sizes.contains(var) ||
                  std::ranges::binary_search(graph->cuts()[cut].state, var);
         });
}

} // namespace invgen::engines::arrays
