// The executor's reading of each operation, against the interpreter's: whatever value a run gives
// a random expression, the checker must not prove that the expression never has it. A checker that
// proves nothing would pass that, so it must also rule out values that lie well away.

#include "check/Checker.h"
#include "check/Counterexample.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <random>

namespace invgen::check {
namespace {

const std::array types{Type::signedInt(8),    Type::unsignedInt(8), Type::signedInt(32),
                       Type::unsignedInt(32), Type::signedInt(64),  Type::unsignedInt(64),
                       Type::floating(32),    Type::floating(64)};

Expr test(Op op, const Expr& a, const Expr& b) { return makeExpr(op, Type::boolean(), {a, b}); }

/// Where the numbers of an expression lie.
enum class Sizes : std::uint8_t {
  Mixed,     ///< Of any type, up to the ends of `float`.
  Huge,      ///< Doubles whose sums or products may overflow.
  Subnormal, ///< Doubles whose sums, products or quotients may underflow.
};

/// A program with one input of each type, known to lie near the value that the run gives it.
class RandomExpression {
public:
  RandomExpression(unsigned seed, Sizes sizes) : random_(seed), sizes_(sizes) {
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
    const Type type = anyType();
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

  [[nodiscard]] bool hasFiniteDouble() const {
    return std::isfinite(run::toDouble(values_.back()));
  }

  Expr result;

private:
  std::size_t pick(std::size_t count) { return random_() % count; }
  void add(Statement statement) { program_.blocks[0].statements.push_back(std::move(statement)); }

  Type anyType() {
    return sizes_ == Sizes::Mixed || pick(8) == 0 ? types.at(pick(types.size())) : types.back();
  }

  Rational number() {
    if (sizes_ != Sizes::Mixed && pick(4) > 0) {
      constexpr std::array huge{1020, 1020, 1019, 1018, 967, 509, 508};
      constexpr std::array tiny{-1074, -1074, -1070, -1026, -1024, -539, -515};
      const int exponent = (sizes_ == Sizes::Huge ? huge : tiny).at(pick(huge.size()));
      // 16 - 2^-49 at the largest exponent is the largest double.
      const Rational digits = pick(4) == 0 ? Rational(16) - Rational::powerOfTwo(-49)
                                           : Rational(static_cast<std::int64_t>(1 + pick(15)));
      return digits * Rational::powerOfTwo(exponent) * (pick(3) == 0 ? -1 : 1);
    }
    constexpr std::array exponents{0, 0, 0, 2, 7, 24, 31, 32, 63, 127, -3, -140};
    const Rational size = Rational::powerOfTwo(exponents.at(pick(exponents.size())));
    return (size * Rational(static_cast<std::int64_t>(pick(21)), pick(2) == 0 ? 1 : 10) - pick(2)) *
           (pick(3) == 0 ? -1 : 1);
  }

  static Expr constant(Type type, const Rational& number) {
    return constantExpr(type, *run::toRational(run::nearestValue(number, type)));
  }

  void bound(const Expr& input, const Rational& value) {
    // A step of 1 would be lost on a huge number, and would swamp a tiny one.
    const Rational step = sizes_ == Sizes::Mixed ? 1 : value.abs() / 64;
    const auto end = [&](int side) {
      const Rational limit = Rational::fromDouble(std::numeric_limits<double>::max());
      return constant(input->type, std::clamp(value + step * pick(4) * side, -limit, limit));
    };
    if (pick(5) > 0)
      add(Assume{test(Op::LessEqual, end(-1), input)});
    if (pick(5) > 0)
      add(Assume{test(Op::LessEqual, input, end(1))});
  }

  Expr expression(Type type, std::size_t depth) {
    if (depth == 0 && pick(3) == 0)
      return constant(type, number());
    if (depth == 0)
      return variableExpr(type, std::ranges::find(types, type) - types.begin());
    const auto operand = [&](Type of) { return expression(of, pick(depth)); };
    const Type other = anyType();
    const auto comparison = [&] {
      const Op op = std::array{Op::Less, Op::LessEqual, Op::Equal, Op::NotEqual}.at(pick(4));
      const Expr left = operand(other);
      return test(op, left, operand(other));
    };
    // At the ends of the range, mostly the four operations that can leave it.
    const bool rounds = sizes_ != Sizes::Mixed && pick(4) > 0;
    const std::size_t shape = rounds ? 3 : pick(8);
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
    const Op op = (type.isFloat() ? floating : integral).at(pick(rounds ? 4 : integral.size()));
    std::vector operands{expression(type, depth - 1)};
    if (op != Op::Negate && op != Op::BitNot && op != Op::Abs && op < Op::Floor)
      operands.push_back(operand(type));
    return makeExpr(op, type, operands);
  }

  std::mt19937 random_;
  Sizes sizes_;
  Program program_;
  std::vector<run::Value> values_;
};

bool isProved(const Program& program, double seconds) {
  return std::holds_alternative<Proof>(
      checkArgument(CutGraph(program), {.properties = {0}}, nullptr, Deadline::in(seconds)));
}

/// What some random expressions came to.
struct Coverage {
  unsigned seeds = 0;
  unsigned compared = 0;
  /// Results that are infinite though the input is not, and that are subnormal.
  unsigned infinite = 0;
  unsigned subnormal = 0;
  /// Values that lie well away from that of the run, and those of them that were ruled out.
  unsigned controls = 0;
  unsigned ruledOut = 0;
};

void compareWithRun(unsigned seed, Sizes sizes, Coverage& coverage) {
  const RandomExpression random(seed, sizes);
  const auto value = random.value();
  if (!value)
    return;
  const auto number = run::toRational(*value);
  const Expr& result = random.result;
  const auto denying = [&](const Rational& denied) {
    return random.asserting(test(Op::NotEqual, result, constantExpr(result->type, denied)));
  };
  const Program program =
      number ? denying(*number) : random.asserting(test(Op::Equal, result, result));
  EXPECT_FALSE(isProved(program, 0.3)) << "seed " << seed << "\n" << toText(program);
  ++coverage.compared;
  const double approximate = run::toDouble(*value);
  coverage.infinite += std::isinf(approximate) && random.hasFiniteDouble() ? 1 : 0;
  coverage.subnormal += std::fpclassify(approximate) == FP_SUBNORMAL ? 1 : 0;
  if (number && seed % 4 == 0) {
    ++coverage.controls;
    coverage.ruledOut += isProved(denying(*number > 50 ? 3 : 101), 5) ? 1 : 0;
  }
}

Coverage compareWithRuns(unsigned usualSeeds, Sizes sizes) {
  const char* more = std::getenv("INVGEN_ARITHMETIC_SEEDS");
  Coverage coverage{more != nullptr ? static_cast<unsigned>(std::stoul(more)) : usualSeeds};
  for (unsigned seed = 0; seed < coverage.seeds; ++seed)
    compareWithRun(seed, sizes, coverage);
  EXPECT_GT(coverage.compared, coverage.seeds / 2);
  EXPECT_GT(coverage.ruledOut, coverage.controls / 3);
  return coverage;
}

TEST(Arithmetic, NoValueOfARunIsRuledOut) { compareWithRuns(400, Sizes::Mixed); }

TEST(Arithmetic, NoOverflowOfADoubleIsRuledOut) {
  const Coverage coverage = compareWithRuns(150, Sizes::Huge);
  EXPECT_GT(coverage.infinite, coverage.seeds / 20);
}

TEST(Arithmetic, NoSubnormalDoubleIsRuledOut) {
  const Coverage coverage = compareWithRuns(150, Sizes::Subnormal);
  EXPECT_GT(coverage.subnormal, coverage.seeds / 20);
}

/// `x op y`, for all x in a range.
struct Edge {
  Type type;
  double low, high;
  Op op;
  double y;
  /// The largest result, and a bound that the checker should see.
  double attained, safe;
};

bool provesBelow(const Edge& edge, double bound) {
  const auto number = [&](double value) {
    return constantExpr(edge.type, *run::toRational(value));
  };
  const Expr x = variableExpr(edge.type, 0);
  const Expr result = makeExpr(edge.op, edge.type, {x, number(edge.y)});
  return isProved({.variables = {{"x", edge.type}},
                   .inputs = {{.type = edge.type}},
                   .properties = {{}},
                   .blocks = {{{Havoc{0, 0}, Assume{test(Op::LessEqual, number(edge.low), x)},
                                Assume{test(Op::LessEqual, x, number(edge.high))},
                                Assert{test(Op::Less, result, number(bound)), 0}},
                               Stop{}}}},
                  60);
}

// In each of these the real result stays below `attained`, and only rounding gets there.
TEST(Arithmetic, RoundingReachesWhatRealsDoNot) {
  const Type single = Type::floating(32);
  const Type wide = Type::floating(64);
  const std::array edges{Edge{single, 0, 1, Op::Add, 0x1.8p-24, 1 + 0x1p-23, 1 + 0x1p-22},
                         Edge{wide, 0, 1, Op::Add, 0x1.8p-53, 1 + 0x1p-52, 1 + 0x1p-51},
                         Edge{single, 0, 0x3p-149, Op::Multiply, 0.5, 0x2p-149, 0x3p-149},
                         Edge{wide, 0, 0x3p-1074, Op::Multiply, 0.5, 0x2p-1074, 0x3p-1074},
                         Edge{wide, 0, 0x5p-1074, Op::Divide, 3, 0x2p-1074, 0x3p-1074},
                         Edge{wide, 0, 0x1.8p-538, Op::Multiply, 0x1p-537, 0x1p-1074, 0x2p-1074}};
  for (const Edge& edge : edges) {
    EXPECT_FALSE(provesBelow(edge, edge.attained)) << edge.high;
    EXPECT_TRUE(provesBelow(edge, edge.safe)) << edge.high;
  }
}

TEST(Arithmetic, ADoubleOverflowsFromHalfAUnitPastTheLargest) {
  constexpr double largest = std::numeric_limits<double>::max();
  const auto staysFinite = [](double high, Op op, double y) {
    return provesBelow({Type::floating(64), 0, high, op, y}, INFINITY);
  };
  EXPECT_TRUE(staysFinite(largest, Op::Add, 0x1.fp969));
  EXPECT_FALSE(staysFinite(largest, Op::Add, 0x1p970));
  EXPECT_TRUE(staysFinite(largest / 2, Op::Multiply, 2));
  EXPECT_FALSE(staysFinite(0x1p1023, Op::Multiply, 2));
  EXPECT_FALSE(provesBelow({Type::floating(64), largest / 2, largest, Op::Multiply, 8}, INFINITY));
  EXPECT_TRUE(staysFinite(0x1p-51, Op::Divide, 0x1p-1074));
  EXPECT_FALSE(staysFinite(0x1p-50, Op::Divide, 0x1p-1074));
}

} // namespace
} // namespace invgen::check
