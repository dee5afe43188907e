#include "program/run/Domain.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace invgen::run {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

/// The variable that a node reads with its value unchanged.
std::optional<VariableId> copiedVariable(const ExprNode& node) {
  if (node.op == Op::Variable)
    return node.id;
  const bool widens = node.op == Op::Convert && node.type.isIntegral() &&
                      node.operands[0]->type.isIntegral() &&
                      node.type.range().contains(node.operands[0]->type.range());
  return widens ? copiedVariable(*node.operands[0]) : std::nullopt;
}

bool testsForZero(const ExprNode& node) {
  if (node.op == Op::Convert)
    return node.type == Type::boolean();
  return (node.op == Op::Equal || node.op == Op::NotEqual) &&
         std::ranges::any_of(node.operands, [](const Expr& operand) {
           return operand->op == Op::Constant && operand->value.isZero();
         });
}

void markWholeOperands(const Expr& expr, std::vector<bool>& whole) {
  forEachNode(expr, [&](const ExprNode& node) {
    if (testsForZero(node) || copiedVariable(node))
      return;
    for (const Expr& operand : node.operands)
      if (const std::optional<VariableId> variable = copiedVariable(*operand))
        whole[*variable] = true;
  });
}

} // namespace

std::int64_t ordinalOf(double value, unsigned bits) {
  const std::int64_t size = bits == 32
                                ? std::bit_cast<std::int32_t>(static_cast<float>(std::abs(value)))
                                : asSigned(wordOf(std::abs(value)));
  return std::signbit(value) ? -size - 1 : size;
}

double fromOrdinal(std::int64_t ordinal, unsigned bits) {
  const std::int64_t size = ordinal < 0 ? -(ordinal + 1) : ordinal;
  const double value = bits == 32 ? std::bit_cast<float>(static_cast<std::int32_t>(size))
                                  : std::bit_cast<double>(size);
  return ordinal < 0 ? -value : value;
}

Domain::Domain(Type type, const InputRange& range, Use use) : type_(type), use_(use) {
  if (type.isIntegral()) {
    setIntegers(range.range.integers());
  } else {
    mayBeNan_ = type.isFloat() && range.mayBeNan;
    setFloats(range.range);
  }
  if (use == Use::None)
    size_ = 1;
  else if (use == Use::ZeroOrNot)
    size_ = 2;
}

void Domain::setIntegers(const Interval& range) {
  const Type word = type_ == Type::integer() ? Type::signedInt(64) : type_;
  const Interval all = word.range();
  const Interval kept = intersect(range, all);
  hasLowerBound_ = *kept.low > *all.low;
  hasUpperBound_ = *kept.high < *all.high;
  if (!kept.isEmpty()) {
    low_ = kept.low->toBits();
    high_ = kept.high->toBits();
  }
  if (type_ == word || all.contains(range))
    size_ = kept.isEmpty() ? 0 : std::max(high_ - low_, high_ - low_ + 1);
}

void Domain::setFloats(const Interval& range) {
  const unsigned bits = type_.isFloat() ? type_.bits : 64;
  const double far = type_.isFloat() ? infinity : std::numeric_limits<double>::max();
  double low = std::max(range.low ? range.low->toDouble(bits) : -far, -far);
  double high = std::min(range.high ? range.high->toDouble(bits) : far, far);
  hasLowerBound_ = low > -1e37;
  hasUpperBound_ = high < 1e37;
  if (type_.isFloat()) {
    // Rounding to nearest loses no value of the range, and adds at most one at each end.
    if (range.low && *toRational(low) < *range.low && low < high)
      low = fromOrdinal(ordinalOf(low, bits) + 1, bits);
    if (range.high && *toRational(high) > *range.high && low < high)
      high = fromOrdinal(ordinalOf(high, bits) - 1, bits);
    low = low == 0 ? -0.0 : low;
    high = high == 0 ? 0.0 : high;
    const Word span =
        static_cast<Word>(ordinalOf(high, bits)) - static_cast<Word>(ordinalOf(low, bits));
    size_ = (low <= high ? span + 1 : 0) + (mayBeNan_ ? 1 : 0);
  } else if (range.isPoint()) {
    size_ = 1;
    only_ = *range.low;
  }
  low_ = wordOf(low);
  high_ = wordOf(std::max(low, high, [](double a, double b) { return a <= b; }));
}

Word Domain::clamp(Word word) const {
  if (isLess(word, low_, type_))
    return type_.isIntegral() ? low_ : wordOf(asDouble(low_) + 0.0); // Not -0.
  return isLess(high_, word, type_) ? high_ : word;
}

Word Domain::nearest(double value) const {
  if (!type_.isIntegral())
    return clamp(normalise(wordOf(value), type_));
  const double whole = std::nearbyint(value);
  if (whole >= toDouble(high_))
    return high_;
  if (std::isnan(whole) || whole <= toDouble(low_))
    return low_;
  return whole < 0 ? static_cast<Word>(static_cast<std::int64_t>(whole)) : static_cast<Word>(whole);
}

double Domain::toDouble(Word word) const {
  if (!type_.isIntegral())
    return asDouble(word);
  return type_.kind == Type::Kind::Unsigned ? static_cast<double>(word)
                                            : static_cast<double>(asSigned(word));
}

Value Domain::at(std::uint64_t index) const {
  if (use_ == Use::None)
    return toValue(nearest(1), type_);
  if (use_ == Use::ZeroOrNot)
    return index;
  if (type_.isIntegral())
    return toValue(low_ + index, type_);
  if (!type_.isFloat())
    return only_;
  if (mayBeNan_ && index + 1 == size_)
    return std::numeric_limits<double>::quiet_NaN();
  return fromOrdinal(asSigned(static_cast<Word>(ordinalOf(asDouble(low_), type_.bits)) + index),
                     type_.bits);
}

std::vector<bool> usedWhole(const Program& program) {
  std::vector<bool> whole(program.variables.size());
  std::vector<std::pair<VariableId, VariableId>> copies;
  const auto visit = [&](const std::vector<Expr>& expressions, const Assign* assign) {
    for (const Expr& expr : expressions) {
      markWholeOperands(expr, whole);
      const std::optional<VariableId> source = copiedVariable(*expr);
      if (source && assign != nullptr)
        copies.emplace_back(*source, assign->target);
      else if (source)
        whole[*source] = true;
    }
  };
  for (const Block& block : program.blocks) {
    for (const Statement& statement : block.statements)
      visit(expressionsOf(statement), std::get_if<Assign>(&statement));
    visit(expressionsOf(block.terminator), nullptr);
  }
  std::ranges::reverse(copies);
  for (bool changed = true; changed;) {
    changed = false;
    for (const auto& [source, copy] : copies)
      if (whole[copy] && !whole[source])
        changed = whole[source] = true;
  }
  return whole;
}

std::vector<Domain> inputDomains(const CutGraph& graph, const Dataflow& dataflow) {
  const Program& program = graph.program();
  const std::vector<bool> whole = usedWhole(program);
  std::vector<Domain::Use> uses(program.inputs.size(), Domain::Use::None);
  for (const Block& block : program.blocks)
    for (const Statement& statement : block.statements)
      if (const auto* havoc = std::get_if<Havoc>(&statement);
          havoc != nullptr && dataflow.isInputNeeded(havoc->input)) {
        const bool isBool = program.inputs[havoc->input].type == Type::boolean();
        uses[havoc->input] =
            whole[havoc->target] && !isBool ? Domain::Use::Whole : Domain::Use::ZeroOrNot;
      }
  // Ranges take symbolic execution, and say nothing about a flag.
  const std::vector<InputRange> ranges = std::ranges::count(uses, Domain::Use::Whole) > 0
                                             ? inputRanges(graph)
                                             : std::vector<InputRange>(uses.size());
  std::vector<Domain> domains;
  for (InputId id = 0; id < program.inputs.size(); ++id) {
    const bool isIdle = uses[id] == Domain::Use::None && program.inputs[id].isAliasing;
    domains.emplace_back(program.inputs[id].type,
                         isIdle ? InputRange{Interval::point(0)} : ranges[id], uses[id]);
  }
  return domains;
}

} // namespace invgen::run
