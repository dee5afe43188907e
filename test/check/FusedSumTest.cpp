// Whatever `a * b + c` gives, fused or not, the checker must not prove that it never does.

#include "check/Checker.h"
#include "frontend/passes/Floats.h"
#include "frontend/syntax/Fold.h"
#include "program/run/Value.h"

#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <limits>
#include <random>

namespace invgen::check {
namespace {

/// A sum of a product, on inputs that are known exactly, roughly or not at all.
template <class Float>
class FusedSum {
public:
  explicit FusedSum(unsigned seed) : random_(seed) {
    const Float a = number();
    const Float b = pick(6) == 0 ? a : number();
    const Float product = a * b;
    const Float c =
        std::array{number(), -product, -product / 2, Float(0), -Limits::max()}.at(pick(5));
    fused = std::fma(a, b, c);
    rounded = product + c;

    program_.blocks.resize(1);
    program_.properties.resize(1);
    const Expr left = input(a);
    Expr term = makeExpr(Op::Multiply, type_, {left, a == b ? left : input(b)});
    if (pick(2) == 0)
      term = assigned(term);
    if (pick(4) == 0)
      term = makeExpr(Op::Multiply, type_, {term, assigned(constantExpr(type_, 1))});
    const Type wide = pick(4) == 0 ? Type::floating(64) : type_;
    term = convertExpr(wide, term);
    const Expr sum = pick(2) == 0
                         ? makeExpr(Op::Add, wide, {convertExpr(wide, input(c)), term})
                         : makeExpr(Op::Subtract, wide, {term, convertExpr(wide, input(-c))});
    result_ = assigned(convertExpr(type_, sum));
  }

  [[nodiscard]] bool rulesOut(Float value, frontend::Target::Floats floats) const {
    Program program = program_;
    program.blocks[0].statements.emplace_back(
        Assert{std::isnan(value) ? frontend::compare(Op::Equal, result_, result_)
                                 : frontend::compare(Op::NotEqual, result_, constant(value))});
    frontend::markFusedSums(program, {.floats = floats});
    return std::holds_alternative<Proof>(
        checkArgument(CutGraph(program), {.properties = {0}}, nullptr, Deadline::in(0.3)));
  }

  Float fused = 0;
  Float rounded = 0;

private:
  using Limits = std::numeric_limits<Float>;
  const Type type_ = Type::floating(8 * sizeof(Float));

  std::size_t pick(std::size_t count) { return random_() % count; }
  void add(Statement statement) { program_.blocks[0].statements.push_back(std::move(statement)); }
  [[nodiscard]] Expr constant(double value) const {
    return constantExpr(type_, *run::toRational(value));
  }

  /// Products of these reach the overflow and the subnormals.
  Float number() {
    constexpr int half = Limits::max_exponent / 2;
    constexpr std::array exponents{0, 0, 0, 3, half, half, -half - 5};
    const Float size = static_cast<Float>(pick(21)) / (pick(4) == 0 ? 8 : 10);
    return std::ldexp(pick(3) == 0 ? -size : size, exponents.at(pick(exponents.size())));
  }

  Expr variable() {
    program_.variables.push_back({"x", type_});
    return variableExpr(type_, program_.variables.size() - 1);
  }

  Expr assigned(const Expr& value) {
    Expr target = variable();
    add(Assign{target->id, value});
    return target;
  }

  Expr input(Float value) {
    Expr target = variable();
    add(Havoc{target->id, static_cast<InputId>(program_.inputs.size())});
    program_.inputs.push_back({.type = type_});
    const auto end = [&](Float toward) {
      return constant(pick(4) == 0 ? std::nextafter(value, toward) : value);
    };
    if (pick(10) > 0)
      add(Assume{frontend::compare(Op::LessEqual, end(-Limits::infinity()), target)});
    if (pick(10) > 0)
      add(Assume{frontend::compare(Op::LessEqual, target, end(Limits::infinity()))});
    return target;
  }

  std::mt19937 random_;
  Program program_;
  Expr result_;
};

template <class Float>
void checkFusedSums() {
  using Floats = frontend::Target::Floats;
  const char* more = std::getenv("INVGEN_ARITHMETIC_SEEDS");
  const unsigned seeds = more != nullptr ? std::stoul(more) : 200;
  unsigned missedIfRounded = 0;
  for (unsigned seed = 0; seed < seeds; ++seed) {
    const FusedSum<Float> sum(seed);
    ASSERT_FALSE(sum.rulesOut(sum.fused, Floats::Fused)) << "seed " << seed;
    if (sum.fused == sum.rounded)
      continue;
    ASSERT_FALSE(sum.rulesOut(sum.rounded, Floats::Fused)) << "seed " << seed;
    missedIfRounded += sum.rulesOut(sum.fused, Floats::Rounded) ? 1 : 0;
  }
  // The test can tell the two models apart.
  EXPECT_GT(missedIfRounded, seeds / 50);
}

TEST(FusedSum, CoversBothResultsInFloats) { checkFusedSums<float>(); }
TEST(FusedSum, CoversBothResultsInDoubles) { checkFusedSums<double>(); }

TEST(FusedSum, FoldsOnlyProductsThatAreExact) {
  const auto folds = [](unsigned bits, double a, double b) {
    const Type type = Type::floating(bits);
    return frontend::isConstant(
        frontend::fold({.op = Op::Multiply,
                        .type = type,
                        .operands = {constantExpr(type, Rational::fromDouble(a)),
                                     constantExpr(type, Rational::fromDouble(b))},
                        .id = frontend::fusableId}));
  };
  EXPECT_TRUE(folds(32, 1.5, 10));
  EXPECT_TRUE(folds(64, 0.1, 2));
  EXPECT_FALSE(folds(32, 0.1F, 10));
  EXPECT_FALSE(folds(64, 0.1F, 10));
  EXPECT_FALSE(folds(64, 0.1, 10));
}

} // namespace
} // namespace invgen::check
