#include "smt/SmtLib.h"

#include "smt/Solver.h"

#include <gtest/gtest.h>

namespace invgen::smt {
namespace {

const Polynomial x = Var{0};
const Polynomial y = Var{1};
const std::string declarations = "(declare-const x Real) (declare-fun y () Real)\n";

std::string scriptFor(const std::string& term, const std::string& definitions = "") {
  return declarations + definitions + "(assert (! " + term +
         " :named A)) (get-interpolants A true)";
}

bool means(const std::string& term, const Formula& expected, const std::string& definitions = "") {
  const Formula read = std::get<InterpolationProblem>(readProblem(scriptFor(term, definitions))).a;
  return solve((read && !expected) || (expected && !read), {}).answer == Answer::Unsat;
}

testing::AssertionResult failsWith(const std::string& script, const std::string& words) {
  const auto result = readProblem(script);
  const auto* error = std::get_if<InputError>(&result);
  if (error != nullptr && std::string(error->what()).find(words) != std::string::npos)
    return testing::AssertionSuccess();
  return testing::AssertionFailure() << (error != nullptr ? error->what() : "no error");
}

std::string repeated(const std::string& text, std::size_t count) {
  std::string result;
  for (std::size_t i = 0; i < count; ++i)
    result += text;
  return result;
}

TEST(SmtLib, ReadsArithmetic) {
  EXPECT_TRUE(means("(= (- x y 1) (/ (- y) 2 0.5))", equal(x, 1)));
  EXPECT_TRUE(means("(> (^ (+ x -1) 2) (* 2 y y))", greater((x - 1) * (x - 1), 2 * y * y)));
  EXPECT_TRUE(means("(<= (abs x) 1)", atMost(x * x, 1)));
}

TEST(SmtLib, ReadsChainsAndConnectives) {
  const Formula p = greater(x, 0);
  const Formula q = greater(y, 0);
  EXPECT_TRUE(means("(< 0 x y 3)", p && less(x, y) && less(y, 3)));
  EXPECT_TRUE(means("(distinct x 0 y)", !equal(x, 0) && !equal(y, 0) && !equal(x, y)));
  EXPECT_TRUE(means("(=> (> x 0) (> y 0) false)", !p || !q));
  EXPECT_TRUE(means("(xor (> x 0) (> y 0) true)", (p && q) || (!p && !q)));
  EXPECT_TRUE(means("(ite (> x 0) (> y 0) (not (> y 0)))", (p && q) || (!p && !q)));
  EXPECT_TRUE(means("(= (+ 1 (ite (> x 0) x y)) 3)", equal(x, 2) || (!p && equal(y, 2))));
}

TEST(SmtLib, LetBindsInParallelAndFunctionsSeeNoLet) {
  EXPECT_TRUE(means("(and (let ((x y) (y x)) (> x y)) (> x 0))", greater(y, x) && greater(x, 0)));
  EXPECT_TRUE(means("(let ((y 5)) (above (* 2 y)))", greater(10, y),
                    "(define-fun above ((x Real)) Bool (> x y))"));
}

TEST(SmtLib, ReadsFilesAsPeopleSaveThem) {
  const auto result =
      readProblem("\xEF\xBB\xBF; caf\xE9\r\n(set-info :source \"a \"\"b\"\"\")\r\n"
                  "(declare-const |a b| Real)(get-interpolant I (> |a b| 0))(exit)");
  const auto& problem = std::get<InterpolationProblem>(result);
  EXPECT_EQ(problem.definition, "I");
  EXPECT_EQ(std::get<Formula>(readFormula(writeFormula(problem.b, problem), problem)),
            atMost(x, 0));
  EXPECT_TRUE(failsWith("\xFF\xFE(", "UTF-16"));
}

TEST(SmtLib, NamesWhatIsWrong) {
  EXPECT_TRUE(failsWith("", "asks for anything"));
  EXPECT_TRUE(failsWith("(assert (> 1 0)", "never closed"));
  EXPECT_TRUE(failsWith("(declare-const n Int)", "only Real"));
  EXPECT_TRUE(failsWith(declarations + declarations, "already defined"));
  EXPECT_TRUE(failsWith(scriptFor("(+ x 1)"), "expected a Bool"));
  EXPECT_TRUE(failsWith(scriptFor("(> (/ 1 x) 0)"), "division"));
  EXPECT_TRUE(failsWith(scriptFor("(> (sin x) 0)"), "'sin'"));
  EXPECT_TRUE(failsWith(scriptFor("(exists ((z Real)) true)"), "quantifiers"));
  EXPECT_TRUE(failsWith(scriptFor("true", "(assert (> x 0))"), "neither part"));
}

TEST(SmtLib, RefusesInputPastItsLimits) {
  const auto doubling = [](const std::string& step, const std::string& start,
                           const std::string& end) {
    return scriptFor("(let ((a " + start + "))" + repeated("(let ((a " + step + "))", 80) + end +
                     repeated(")", 81));
  };
  EXPECT_TRUE(failsWith(repeated("(", 100'000), "nesting"));
  EXPECT_TRUE(failsWith(std::string(limits::bytes + 1, ' '), "bytes"));
  EXPECT_TRUE(failsWith(doubling("(* a a)", "x", "(> a 0)"), "degree"));
  EXPECT_TRUE(failsWith(doubling("(* a a)", "3", "(> a 0)"), "bits"));
  EXPECT_TRUE(failsWith(doubling("(xor a (> y 0))", "(> x 0)", "a"), "terms in a formula"));
  EXPECT_TRUE(failsWith(scriptFor("(> (^ 1 1000000000) 0)"), "steps"));
  EXPECT_TRUE(failsWith(scriptFor("(f x)", "(define-fun f ((a Real)) Bool (f a))"), "nesting"));
}

} // namespace
} // namespace invgen::smt
