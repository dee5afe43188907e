#include "interpolation/Script.h"

#include <fstream>
#include <gtest/gtest.h>
#include <nlohmann/json.hpp>
#include <sstream>

namespace invgen::interpolation {
namespace {

using nlohmann::json;

std::string contentsOf(const std::string& path) {
  std::ostringstream text;
  text << std::ifstream(INVGEN_SOURCE_DIR "/" + path).rdbuf();
  return text.str();
}

std::string problem(const std::string& name) {
  return contentsOf("benchmarks/cases/interpolation/" + name + ".smt2");
}

InterpolationReport answer(const std::string& text, InterpolateOptions options = {}) {
  options.artifacts.insert(Artifact::Certificate);
  return answerScript(text, "input.smt2", options, Deadline::in(300));
}

Outcome recheck(const std::string& text, const std::string& certificate) {
  return recheckScript(text, "input.smt2", certificate, Deadline::in(60)).outcome;
}

class Separable : public testing::TestWithParam<std::string> {};

TEST_P(Separable, GetsOneInequalityThatRechecks) {
  const std::string text = problem(GetParam());
  const InterpolationReport report = answer(text);
  ASSERT_EQ(report.outcome, Outcome::Proved);
  EXPECT_TRUE(report.response.starts_with("unsat\n((>")) << report.response;
  EXPECT_EQ(recheck(text, report.artifacts.at(Artifact::Certificate)), Outcome::Proved);
}

INSTANTIATE_TEST_SUITE_P(Cases, Separable,
                         testing::Values("one_shared", "two_shared", "four_ellipses",
                                         "seven_variables", "ultimate", "parabolas", "touching",
                                         "unbounded_ultimate", "twisted_wide", "twisted"),
                         [](const auto& info) { return info.param; });

TEST(Script, AnswersSatWhereTheSetsMeet) {
  const InterpolationReport report = answer(problem("overlap"));
  EXPECT_EQ(report.outcome, Outcome::Refuted);
  EXPECT_EQ(report.response, "sat\n");
}

TEST(Script, AnswersUnknownWithACauseAboveTheDegree) {
  InterpolateOptions options;
  options.maxDegree = 1;
  const InterpolationReport report =
      answer("(declare-const x Real) (declare-const y Real)"
             "(assert (! (<= (+ (* x x) (* y y)) 1) :named A))"
             "(assert (! (>= (+ (* x x) (* y y)) 2) :named B)) (get-interpolants A B)",
             options);
  EXPECT_EQ(report.response, "unknown\n");
  EXPECT_NE(report.messages.at(0).text.find("degree up to 1"), std::string::npos);
}

TEST(Script, AnswersInTheFormOfCvc5) {
  const std::string start = "(declare-const x Real) (declare-const y Real) (declare-const z Real)"
                            "(assert (> x (* y y))) (assert (> y 2))";
  const InterpolationReport report = answer(start + "(get-interpolant I (> (+ x (* z z)) 1))");
  EXPECT_EQ(report.response, "(define-fun I () Bool " + report.interpolant + ")\n");
  EXPECT_EQ(answer(start + "(get-interpolant I (> x 5))").outcome, Outcome::Refuted);
}

TEST(Script, PlacesAnError) {
  const InterpolationReport report = answer("(declare-const x Real)\n(assert (> x q))");
  ASSERT_EQ(report.outcome, Outcome::Error);
  EXPECT_EQ(report.messages.at(0).location.line, 2);
  EXPECT_EQ(report.messages.at(0).location.column, 14);
}

TEST(Script, PlotsTheNamedVariablesOnly) {
  InterpolateOptions options;
  options.artifacts = {Artifact::Plot};
  EXPECT_TRUE(
      answer(problem("one_shared"), options).artifacts.at(Artifact::Plot).starts_with("<svg"));
  options.plotVariables = {"x", "nothing"};
  EXPECT_FALSE(answer(problem("one_shared"), options).artifacts.contains(Artifact::Plot));
}

class SavedCertificate : public testing::Test {
protected:
  std::string text = problem("one_shared");
  std::string saved = contentsOf("test/interpolation/one_shared.v1.json");
  json file = json::parse(saved);
  json& separator = file["disjuncts"][0][0];
};

TEST_F(SavedCertificate, StillHoldsAfterAChangeOfLayout) {
  EXPECT_TRUE(isInterpolationCertificate(saved));
  EXPECT_TRUE(isInterpolationCertificate(file.dump(2)));
  EXPECT_EQ(recheck("; a comment\n\n" + text, file.dump(2)), Outcome::Proved);
}

TEST_F(SavedCertificate, FailsWithAChangedGramEntry) {
  separator["A"][0]["proof"]["squares"][0]["gram"][0][0] = "5";
  EXPECT_EQ(recheck(text, file.dump()), Outcome::Unknown);
}

TEST_F(SavedCertificate, FailsWithAChangedInterpolant) {
  file["interpolant"] = "(> 9 (* x x))";
  EXPECT_EQ(recheck(text, file.dump()), Outcome::Unknown);
  separator["formula"] = file["interpolant"];
  EXPECT_EQ(recheck(text, file.dump()), Outcome::Unknown);
}

TEST_F(SavedCertificate, FailsWithAMissingCase) {
  separator["B"].clear();
  EXPECT_EQ(recheck(text, file.dump()), Outcome::Unknown);
}

TEST_F(SavedCertificate, FailsIfTruncatedOrOfAnotherVersion) {
  EXPECT_EQ(recheck(text, saved.substr(0, saved.size() / 2)), Outcome::Unknown);
  file["version"] = 2;
  EXPECT_EQ(recheck(text, file.dump()), Outcome::Unknown);
}

TEST_F(SavedCertificate, FailsOnAProblemWhoseSetsMeet) {
  EXPECT_EQ(recheck(text.replace(text.find("z 3"), 3, "z 1"), saved), Outcome::Unknown);
}

} // namespace
} // namespace invgen::interpolation
