// Single expressions, above all the mathematical ones that no C compiler can be asked about.

#include "engines/simulation/Dice.h"
#include "program/run/Machine.h"

#include <gtest/gtest.h>

namespace invgen::run {
namespace {

const Type int32 = Type::signedInt(32);
const Type int64 = Type::signedInt(64);
const Type uint64 = Type::unsignedInt(64);
const Type float32 = Type::floating(32);
const Type float64 = Type::floating(64);

Expr integer(const Rational& value) { return constantExpr(Type::integer(), value); }
Expr real(const Rational& value) { return constantExpr(Type::real(), value); }
Expr real(Type type, double value) {
  return convertExpr(Type::real(), constantExpr(type, *toRational(value)));
}
Expr apply(Op op, const Expr& a, const Expr& b) { return makeExpr(op, a->type, {a, b}); }
Expr test(Op op, const Expr& a, const Expr& b) { return makeExpr(op, Type::boolean(), {a, b}); }

struct Outcome {
  Status status;
  Value value;
};

Outcome outcomeOf(const Expr& expr) {
  const Program program{.variables = {{"result", expr->type}},
                        .blocks = {{{Assign{0, expr}}, Stop{}}}};
  const CutGraph graph(program);
  const Dataflow dataflow(graph);
  const Code code = compile(graph, dataflow);
  Machine machine(code);
  const Status status = machine.advance({});
  return {status, *machine.value(0)};
}

Rational valueOf(const Expr& expr) {
  const Outcome outcome = outcomeOf(expr);
  EXPECT_EQ(outcome.status, Status::Stopped);
  return toRational(outcome.value).value();
}

bool holds(Op op, const Expr& a, const Expr& b) { return valueOf(test(op, a, b)) == 1; }

TEST(Evaluation, OverflowAndDivisionByZeroAreExcluded) {
  const Expr lowest = constantExpr(int32, INT32_MIN);
  const Expr minusOne = constantExpr(int32, -1);
  for (const Op op : {Op::Add, Op::Multiply, Op::Divide, Op::Remainder})
    EXPECT_EQ(outcomeOf(apply(op, lowest, minusOne)).status, Status::Excluded);
  EXPECT_EQ(outcomeOf(makeExpr(Op::Abs, int32, {lowest})).status, Status::Excluded);
  EXPECT_EQ(
      outcomeOf(apply(Op::Divide, constantExpr(int64, INT64_MIN), constantExpr(int64, -1))).status,
      Status::Excluded);
  EXPECT_EQ(
      outcomeOf(apply(Op::Remainder, constantExpr(uint64, 1), constantExpr(uint64, 0))).status,
      Status::Excluded);
}

TEST(Evaluation, OtherUndefinedResultsAreInconclusive) {
  const auto number = [](int value) { return constantExpr(int32, value); };
  for (const Expr& expr :
       {apply(Op::ShiftLeft, number(1), number(31)), apply(Op::ShiftLeft, number(-1), number(1)),
        apply(Op::ShiftRight, number(1), number(32)), apply(Op::ShiftRight, number(1), number(-1)),
        convertExpr(int32, constantExpr(float64, Rational::powerOfTwo(31))),
        convertExpr(uint64, constantExpr(float64, -1)),
        convertExpr(int32, makeExpr(Op::NotANumber, float32, {})),
        convertExpr(int32, real(Rational::powerOfTwo(31))), apply(Op::Divide, real(1), real(0)),
        test(Op::Less, apply(Op::Divide, integer(1), integer(0)), integer(0)),
        makeExpr(Op::Apply, Type::integer(), {})})
    EXPECT_EQ(outcomeOf(expr).status, Status::Inconclusive);
}

TEST(Evaluation, AnUnevaluatedOperandHasNoEffect) {
  const Expr zero = constantExpr(int32, 0);
  const Expr bad = apply(Op::Divide, zero, zero);
  const Expr no = constantExpr(Type::boolean(), 0);
  EXPECT_EQ(valueOf(apply(Op::And, no, test(Op::Less, bad, zero))), 0);
  const Expr skipped = makeExpr(Op::Select, int32, {no, bad, zero});
  EXPECT_EQ(valueOf(skipped), 0);
  // Nor does it stand in for a later use of the same node.
  EXPECT_EQ(outcomeOf(apply(Op::Add, skipped, bad)).status, Status::Excluded);
}

TEST(Evaluation, ALongIntegerIsRoundedToFloatOnce) {
  // As a double, this is a tie between two floats.
  const Rational justAbove = Rational::powerOfTwo(60) + Rational::powerOfTwo(36) + 1;
  EXPECT_EQ(valueOf(convertExpr(float32, constantExpr(int64, justAbove))),
            Rational::powerOfTwo(60) + Rational::powerOfTwo(37));
}

TEST(Evaluation, DoublesRoundToEvenAtBothEndsOfTheirRange) {
  const auto result = [](Op op, double a, double b) {
    return valueOf(apply(op, constantExpr(float64, Rational::fromDouble(a)),
                         constantExpr(float64, Rational::fromDouble(b))));
  };
  constexpr double largest = std::numeric_limits<double>::max();
  EXPECT_EQ(result(Op::Add, largest, 0x1.fp969), Rational::fromDouble(largest));
  EXPECT_EQ(result(Op::Add, largest, 0x1p970), infinityAsReal());
  EXPECT_EQ(result(Op::Multiply, -0x1p512, 0x1p512), -infinityAsReal());
  EXPECT_EQ(result(Op::Multiply, 0x3p-1074, 0.5), Rational::powerOfTwo(-1073));
  EXPECT_EQ(result(Op::Divide, 0x1p-1074, 2), 0);
  EXPECT_EQ(result(Op::Subtract, 0x1.0000000000001p-1022, 0x1p-1022), Rational::powerOfTwo(-1074));
}

TEST(Evaluation, IntegersOutgrowWords) {
  const Expr most = convertExpr(Type::integer(), constantExpr(uint64, UINT64_MAX));
  EXPECT_TRUE(holds(Op::Less, most, apply(Op::Add, most, integer(1))));
  EXPECT_TRUE(holds(Op::Less, integer(0), apply(Op::Multiply, integer(INT64_MAX), integer(2))));
  EXPECT_EQ(valueOf(convertExpr(int32, apply(Op::Multiply, most, most))), 1);
  EXPECT_EQ(valueOf(apply(Op::Remainder, integer(-7), integer(2))), -1);
  EXPECT_EQ(valueOf(apply(Op::ShiftRight, integer(-7), integer(1))), -4);
  const Rational large = Rational::powerOfTwo(100);
  EXPECT_EQ(valueOf(apply(Op::BitAnd, integer(large + 7), integer(-2))), large + 6);
  EXPECT_EQ(valueOf(apply(Op::BitXor, integer(-large), integer(-1))), large - 1);
}

TEST(Evaluation, RealsAreExact) {
  EXPECT_TRUE(holds(Op::Less, real(Rational(1, 10)), real(float64, 0.1)));
  EXPECT_TRUE(holds(Op::Equal, apply(Op::Multiply, real(Rational(1, 3)), real(3)), real(1)));
  EXPECT_TRUE(holds(Op::Less, real(float64, 1e300), apply(Op::Add, real(float64, 1e300), real(1))));
  EXPECT_TRUE(
      holds(Op::Less, real(0), apply(Op::Multiply, real(float64, 1e-300), real(float64, 1e-300))));
  EXPECT_TRUE(holds(Op::Equal, real(float32, INFINITY), real(infinityAsReal())));
  const Expr odd = convertExpr(Type::real(), constantExpr(int64, (std::int64_t{1} << 53) + 1));
  EXPECT_TRUE(holds(Op::Less, real(Rational::powerOfTwo(53)), odd));
}

TEST(Evaluation, OnlyNotEqualHoldsOfNan) {
  const Expr nan = convertExpr(Type::real(), makeExpr(Op::NotANumber, float64, {}));
  const Expr sum = apply(Op::Add, nan, real(1));
  for (const Op op : {Op::Less, Op::LessEqual, Op::Equal, Op::NotEqual})
    EXPECT_EQ(holds(op, sum, sum), op == Op::NotEqual);
  EXPECT_EQ(valueOf(apply(Op::Max, nan, real(2))), 2);
}

TEST(Evaluation, EnclosuresDecideOnlyWhatTheyCan) {
  const Expr root = makeExpr(Op::Sqrt, Type::real(), {real(2)});
  EXPECT_TRUE(holds(Op::Less, real(*Rational::parse("1.41421356237309504880")), root));
  EXPECT_TRUE(holds(Op::Less, root, real(*Rational::parse("1.41421356237309504881"))));
  EXPECT_EQ(outcomeOf(test(Op::Less, apply(Op::Multiply, root, root), real(2))).status,
            Status::Imprecise);
  EXPECT_EQ(valueOf(makeExpr(Op::Sqrt, Type::real(), {real(Rational(4, 9))})), Rational(2, 3));
}

/// Often such that a sum or product of two overflows, or is subnormal.
double randomDouble(engines::Dice& dice) {
  constexpr std::array edges{1024, 1023, 513, 512, -511, -530, -537, -1022, -1050, -1073};
  const int size = static_cast<int>(dice.scale(600));
  const int exponent = dice.oneIn(2) ? dice.pick(edges) : dice.oneIn(2) ? size : -size;
  const double value = std::ldexp(dice.fraction(), exponent);
  return dice.sign() * value;
}

/// An expression of Reals, and its value.
std::pair<Expr, Rational> randomReal(engines::Dice& dice, int depth) {
  if (depth == 0) {
    const double value = randomDouble(dice);
    const Rational fraction(static_cast<std::int64_t>(dice.below(100)), 7);
    return dice.oneIn(3) ? std::pair(real(fraction), fraction)
                         : std::pair(real(float64, value), Rational::fromDouble(value));
  }
  const auto [a, x] = randomReal(dice, depth - 1);
  const auto [b, y] = randomReal(dice, depth - 1);
  const std::vector<std::pair<Expr, Rational>> choices{
      {apply(Op::Add, a, b), x + y},
      {apply(Op::Subtract, a, b), x - y},
      {apply(Op::Multiply, a, b), x * y},
      {apply(Op::Divide, a, real(3)), x / 3},
      {makeExpr(Op::Abs, Type::real(), {a}), x.abs()},
      {makeExpr(Op::Negate, Type::real(), {a}), -x}};
  return dice.pick(choices);
}

TEST(Evaluation, TheFastCodeForRealsIsNeverWrong) {
  engines::Dice dice(1);
  std::map<int, int> classes;
  int misledByDoubles = 0;
  for (int i = 0; i < 2000; ++i) {
    const auto [expr, value] = randomReal(dice, 2);
    const Rational nearby =
        value + value.abs() * Rational::powerOfTwo(-static_cast<int>(40 + dice.below(20))) *
                    Rational(static_cast<int>(dice.below(3)) - 1);
    const Rational limit = *toRational(nearby.toDouble());
    ASSERT_EQ(holds(Op::Less, expr, real(limit)), value < limit) << i;
    ASSERT_EQ(holds(Op::LessEqual, expr, real(nearby)), value <= nearby) << i;
    ++classes[std::fpclassify(value.toDouble())];
    misledByDoubles += (value.toDouble() < limit.toDouble()) != (value < limit) ? 1 : 0;
  }
  // The cases are hard enough: even the nearest double gets many of them wrong.
  EXPECT_GT(misledByDoubles, 100);
  EXPECT_GT(classes[FP_INFINITE], 20);
  EXPECT_GT(classes[FP_SUBNORMAL], 20);
}

} // namespace
} // namespace invgen::run
