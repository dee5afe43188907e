// The executor's reading of each operation, against the interpreter's: whatever value a run gives
// a random expression, the checker must not prove that the expression never has it.

#include "check/Checker.h"
#include "check/Counterexample.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <random>

namespace invgen::check {
namespace {

const std::array types{Type::signedInt(8),    Type::unsignedInt(8), Type::signedInt(32),
                       Type::unsignedInt(32), Type::signedInt(64),  Type::unsignedInt(64),
                       Type::floating(32),    Type::floating(64)};

Expr test(Op op, const Expr& a, const Expr& b) { return makeExpr(op, Type::boolean(), {a, b}); }

/// A program with one input of each type, known to lie near the value that the run gives it.
class RandomExpression {
public:
  explicit RandomExpression(unsigned seed) : random_(seed) {
    program_.blocks.resize(1);
    program_.properties.resize(1);
    for (const Type type : types) {
      const auto id = static_cast<VariableId>(values_.size());
      program_.variables.push_back({"x", type});
      program_.inputs.push_back({.type = type});
      values_.push_back(run::nearestValue(number(), type));
      if (type.isFloat() && pick(12) == 0)
        values_.back() = std::array{double(NAN), double(INFINITY), -double(INFINITY)}.at(pick(3));
      add(Havoc{id, id});
      if (std::isfinite(run::toDouble(values_.back())))
        bound(variableExpr(type, id), *run::toRational(values_.back()));
    }
    const Type type = types.at(pick(types.size()));
    result = variableExpr(type, types.size());
    program_.variables.push_back({"result", type});
    add(Assign{types.size(), expression(type, 1 + pick(3))});
  }

  [[nodiscard]] Program asserting(const Expr& condition) const {
    Program program = program_;
    program.blocks[0].statements.emplace_back(Assert{condition, 0});
    return program;
  }

  /// Nothing if the run is excluded or has an arbitrary result.
  [[nodiscard]] std::optional<run::Value> value() const {
    const Program program = asserting(test(Op::Less, result, result));
    const auto failure = replay(
        CutGraph(program), [&](std::uint64_t, InputId input) { return values_[input]; }, 0,
        Deadline::never());
    return failure ? std::optional(failure->run().finalValues.at(0).second) : std::nullopt;
  }

  Expr result;

private:
  std::size_t pick(std::size_t count) { return random_() % count; }
  void add(Statement statement) { program_.blocks[0].statements.push_back(std::move(statement)); }

  Rational number() {
    constexpr std::array exponents{0, 0, 0, 2, 7, 24, 31, 32, 63, 127, -3, -140};
    const Rational size = Rational::powerOfTwo(exponents.at(pick(exponents.size())));
    return (size * Rational(static_cast<std::int64_t>(pick(21)), pick(2) == 0 ? 1 : 10) - pick(2)) *
           (pick(3) == 0 ? -1 : 1);
  }

  static Expr constant(Type type, const Rational& number) {
    return constantExpr(type, *run::toRational(run::nearestValue(number, type)));
  }

  void bound(const Expr& input, const Rational& value) {
    if (pick(5) > 0)
      add(Assume{test(Op::LessEqual, constant(input->type, value - pick(4)), input)});
    if (pick(5) > 0)
      add(Assume{test(Op::LessEqual, input, constant(input->type, value + pick(4)))});
  }

  Expr expression(Type type, std::size_t depth) {
    if (depth == 0 && pick(3) == 0)
      return constant(type, number());
    if (depth == 0)
      return variableExpr(type, std::ranges::find(types, type) - types.begin());
    const auto operand = [&](Type of) { return expression(of, pick(depth)); };
    const Type other = types.at(pick(types.size()));
    const auto comparison = [&] {
      const Op op = std::array{Op::Less, Op::LessEqual, Op::Equal, Op::NotEqual}.at(pick(4));
      const Expr left = operand(other);
      return test(op, left, operand(other));
    };
    const std::size_t shape = pick(8);
    if (shape == 0 || type.bits == 8)
      return convertExpr(type, expression(other, depth - 1));
    if (shape == 1)
      return makeExpr(Op::Select, type, {comparison(), operand(type), operand(type)});
    if (shape == 2)
      return convertExpr(type, makeExpr(pick(2) == 0 ? Op::And : Op::Or, Type::boolean(),
                                        {comparison(), comparison()}));
    constexpr std::array integral{Op::Add,    Op::Subtract,  Op::Multiply,  Op::Divide,
                                  Op::Negate, Op::Remainder, Op::ShiftLeft, Op::ShiftRight,
                                  Op::BitNot, Op::BitAnd,    Op::BitOr,     Op::BitXor};
    constexpr std::array floating{Op::Add,    Op::Subtract, Op::Multiply, Op::Divide,
                                  Op::Negate, Op::Abs,      Op::Min,      Op::Max,
                                  Op::Floor,  Op::Ceil,     Op::Sqrt,     Op::Add};
    const Op op = (type.isFloat() ? floating : integral).at(pick(integral.size()));
    std::vector operands{expression(type, depth - 1)};
    if (op != Op::Negate && op != Op::BitNot && op != Op::Abs && op < Op::Floor)
      operands.push_back(operand(type));
    return makeExpr(op, type, operands);
  }

  std::mt19937 random_;
  Program program_;
  std::vector<run::Value> values_;
};

bool isProved(const Program& program) {
  return std::holds_alternative<Proof>(
      checkArgument(CutGraph(program), {.properties = {0}}, nullptr, Deadline::in(0.3)));
}

TEST(Arithmetic, NoValueOfARunIsRuledOut) {
  const char* more = std::getenv("INVGEN_ARITHMETIC_SEEDS");
  const unsigned seeds = more != nullptr ? std::stoul(more) : 400;
  unsigned compared = 0;
  for (unsigned seed = 0; seed < seeds; ++seed) {
    const RandomExpression random(seed);
    const auto value = random.value();
    if (!value)
      continue;
    const auto number = run::toRational(*value);
    const Expr& result = random.result;
    const Program program =
        random.asserting(number ? test(Op::NotEqual, result, constantExpr(result->type, *number))
                                : test(Op::Equal, result, result));
    ASSERT_FALSE(isProved(program)) << "seed " << seed << "\n" << toText(program);
    ++compared;
  }
  EXPECT_GT(compared, seeds / 2);
}

} // namespace
} // namespace invgen::check
