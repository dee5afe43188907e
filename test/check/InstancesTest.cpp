// Lemmas about elements, quantifiers and sums, put to the checker with no engine at all.

#include "Loaded.h"
#include "check/ProofJson.h"
#include "check/Prover.h"
#include "logic/Terms.h"

#include <gtest/gtest.h>
#include <nlohmann/json.hpp>

#include <random>

namespace invgen::check {
namespace {

using terms::element;

/// The condition that fails, or "proved".
std::string verdictOn(const test::Loaded& loaded, const std::vector<Formula>& lemmas) {
  const auto result = checkArgument(loaded.graph, {.invariant = {{}, lemmas}, .properties = {0}},
                                    nullptr, Deadline::in(60));
  const auto* rejection = std::get_if<Rejection>(&result);
  return rejection != nullptr ? rejection->condition : "proved";
}

Var firstArrayOf(const test::Loaded& loaded) {
  return loaded.program.unknown(loaded.program.buffers.at(*loaded.graph.buffers().begin()).element);
}

std::string squaresThen(const std::string& statement) {
  return R"(long a[100000]; int main() { int n = unknown(), j = unknown(), i = 0;
    assume(0 <= j && j < n && n <= 100000);
    for (; i < n; i++) { a[i] = (long)i * i; )" +
         statement + " } assert(a[j] == (long)j * j); }";
}

std::vector<Formula> squaresBelow(const test::Loaded& loop, int offset) {
  const Var k = terms::bound(0);
  return {implies(atLeast(k, 0) && less(k, loop["i"] + Polynomial(offset)),
                  equal(element(firstArrayOf(loop), k), k * Polynomial(k))),
          atLeast(loop["i"], 0), atLeast(loop["j"], 0), less(loop["j"], loop["n"])};
}

TEST(Instances, ASegmentMustHaveTheRightEnd) {
  const test::Loaded loop(squaresThen(""));
  EXPECT_EQ(verdictOn(loop, squaresBelow(loop, 0)), "proved");
  EXPECT_EQ(verdictOn(loop, squaresBelow(loop, -1)), "consecution: loop 1 to loop 1, lemma 1");
  EXPECT_EQ(verdictOn(loop, squaresBelow(loop, 1)), "consecution: loop 1 to loop 1, lemma 1");
}

TEST(Instances, AWriteIntoTheSegmentBreaksItsLemma) {
  const test::Loaded loop(squaresThen("if (i == 77777) a[i / 2]++;"));
  EXPECT_EQ(verdictOn(loop, squaresBelow(loop, 0)), "consecution: loop 1 to loop 1, lemma 1");
}

TEST(Instances, TermsSurviveACertificate) {
  const test::Loaded loop(squaresThen(""));
  const Var k = terms::bound(0);
  const Polynomial cell = element(firstArrayOf(loop), k);
  Invariant invariant{{}, squaresBelow(loop, 0)};
  invariant[1].push_back(terms::some({k}, equal(cell, terms::quotient(loop["n"], loop["j"]))));
  invariant[1].push_back(
      atLeast(terms::total(k, terms::choice(less(cell, 3), k, 1), loop["i"]), 0));
  const ProofJson json(loop.graph);
  EXPECT_EQ(json.readInvariant(json.write(invariant)), invariant);
}

/// A term, and its value where x = 3, y = -2 and a[k] = k*k - 5, worked out with no help from it.
class RandomTerms {
public:
  using Values = std::vector<long>;
  struct Valued {
    Polynomial term;
    std::function<long(const Values& bound)> value;
  };
  static constexpr Var x{0, Sort::Integer};
  static constexpr Var y{1, Sort::Integer};
  static constexpr Var a{2, Sort::Integer};

  explicit RandomTerms(unsigned seed) : random_(seed) {}

  Valued next(unsigned depth, unsigned binders) {
    if (depth == 0)
      return leaf(binders);
    const unsigned kind = random_() % 6;
    const Valued one = next(depth - 1, binders + (kind >= 4 ? 1 : 0));
    const Valued two = kind >= 4 ? leaf(binders) : next(depth - 1, binders);
    const Var k = terms::bound(binders);
    const auto at = [one](Values bound, long index) {
      bound.push_back(index);
      return one.value(bound);
    };
    switch (kind) {
    case 0:
      return {element(a, one.term) + two.term,
              [=](const Values& v) { return (one.value(v) * one.value(v)) - 5 + two.value(v); }};
    case 1:
      return {terms::choice(equal(one.term, x), two.term, one.term),
              [=](const Values& v) { return one.value(v) == 3 ? two.value(v) : one.value(v); }};
    case 2:
      return {terms::choice(less(one.term, two.term), one.term, two.term),
              [=](const Values& v) { return std::min(one.value(v), two.value(v)); }};
    case 3:
      return {terms::quotient(one.term - two.term, y),
              [=](const Values& v) { return (one.value(v) - two.value(v)) / -2; }};
    case 4:
      return {terms::total(k, one.term, two.term), [=](const Values& v) {
                long sum = 0;
                for (long i = std::min(two.value(v), 0L); i < std::max(two.value(v), 0L); ++i)
                  sum += i < 0 ? -at(v, i) : at(v, i);
                return sum;
              }};
    default:
      return {terms::choice(
                  terms::some({k}, atLeast(k, 0) && less(k, 2) && less(one.term, two.term)), 1, 0),
              [=](const Values& v) { return std::min(at(v, 0), at(v, 1)) < two.value(v) ? 1 : 0; }};
    }
  }

private:
  Valued leaf(unsigned binders) {
    const unsigned kind = random_() % (3 + (2 * binders));
    if (kind >= 3)
      return {terms::bound(kind % binders), [=](const Values& v) { return v[kind % binders]; }};
    const long value = std::array{3L, -2L, static_cast<long>(random_() % 5) - 1}.at(kind);
    return {kind == 2 ? Polynomial(Rational(value)) : Polynomial(kind == 0 ? x : y),
            [=](const Values&) { return value; }};
  }

  std::mt19937 random_;
};

TEST(Instances, NoAxiomRulesOutTheTrueValueOfATerm) {
  const Var k = terms::bound(0);
  Path path;
  path.definitions = std::make_shared<Definitions>();
  unsigned determined = 0;
  for (unsigned seed = 0; seed < 200; ++seed) {
    const auto [term, value] = RandomTerms(seed).next(1 + (seed % 3), 0);
    const Formula truth = equal(term, Rational(value({})));
    Prover prover({.linearWork = 500'000, .thorough = true});
    prover.assume({equal(RandomTerms::x, 3), equal(RandomTerms::y, -2),
                   equal(element(RandomTerms::a, k), k * Polynomial(k) - 5)});
    const std::vector<bool> proved = prover.prove(path, {}, {{truth}, {!truth}});
    EXPECT_FALSE(proved[1]) << "seed " << seed;
    determined += proved[0] ? 1 : 0;
  }
  EXPECT_GE(determined, 80);
}

TEST(Instances, ARecursionThatNeverEndsProvesNothing) {
  using Kind = terms::Application::Kind;
  const Var k = terms::bound(0);
  const auto countWith = [&](int step) {
    const Polynomial rest = terms::make({.kind = Kind::Recur, .arguments = {k + Polynomial(step)}});
    return terms::make({.kind = Kind::Recursion,
                        .arguments = {3},
                        .binders = {k},
                        .body = terms::choice(atMost(k, 0), 0, rest + 1),
                        .measure = k});
  };
  Path path;
  path.definitions = std::make_shared<Definitions>();
  Prover prover({.linearWork = 500'000, .thorough = true});
  EXPECT_EQ(prover.prove(path, {}, {{equal(countWith(-1), 3)}, {equal(countWith(0), 3)}}),
            (std::vector{true, false}));
}

} // namespace
} // namespace invgen::check
