#include "driver/Scheduler.h"

#include "driver/Verdicts.h"
#include "frontend/Frontend.h"
#include "report/Wording.h"

#include <gtest/gtest.h>

#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>

namespace invgen::driver {
namespace {

using engines::Search;

/// Longer than any test takes, so that none depends on the machine's speed.
constexpr double ample = 600;

constexpr auto counter = R"(
  void count(void) {
    int x = 0;
    while (unknown())
      if (x < 9) x++;
    assert(x >= 0);
  })";

Invariant atLeastZero(const Search& search, int slack = 0) {
  return {{}, {atLeast(search.graph().cuts().at(1).state.at(0), -slack)}};
}

void submit(Search& search, Invariant invariant) {
  search.submit({.invariant = std::move(invariant), .properties = {0}});
}

void prove(Search& search) { submit(search, atLeastZero(search)); }

void hang(Search&) {
  for (;;)
    ::pause();
}

const auto testEngines = std::to_array<engines::Engine>({
    {"prove", prove},
    {"hang", hang},
    {"crash", [](Search&) { std::raise(SIGSEGV); }},
    {"throw", [](Search&) { throw std::runtime_error("no luck"); }},
    {"hoard", [](Search& search) { search.log(std::string(2UL << 30, ' ')); }},
    {"lemma",
     [](Search& search) {
       search.propose(atLeastZero(search, 5), Search::Care::Guesses);
       std::raise(SIGKILL);
     }},
    {"heir",
     [](Search& search) {
       if (search.known() == atLeastZero(search, 5))
         prove(search);
     }},
    {"shorten",
     [](Search& search) {
       Invariant wordy = atLeastZero(search);
       mergeLemmas(wordy, atLeastZero(search, 5));
       submit(search, wordy);
       ::usleep(50'000);
       prove(search);
     }},
    {"idle", [](Search&) {}},
});

const engines::Engine* findTestEngine(std::string_view name) {
  const auto* found = std::ranges::find(testEngines, name, &engines::Engine::name);
  return found != testEngines.end() ? found : engines::findEngine(name);
}

class SchedulerTest : public testing::Test {
protected:
  /// Returns the last task.
  Task& run(const Schedule& schedule, unsigned workers, const std::string& source = counter) {
    agenda.emplace(frontend::loadSource(source).programs);
    const Plan plan{
        schedule, workers,       1024, {}, [&](const auto& line) { log.push_back(line); },
        ample,    findTestEngine};
    runSchedule(*agenda, plan, Deadline::in(ample));
    return agenda->tasks.back();
  }

  static Attempt only(const std::string& engine, double seconds = ample) {
    return {{{engine}}, seconds};
  }

  std::optional<Agenda> agenda;
  std::vector<std::string> log;
};

TEST_F(SchedulerTest, AFailingWorkerCostsOnlyItsAttempt) {
  const Task& task = run({only("crash"), only("hoard"), only("hang", 0.01), only("prove")}, 1);
  EXPECT_EQ(task.proofs.at(0).engine, "prove");
  EXPECT_EQ(task.crashes,
            (std::set<std::string>{"crash: Segmentation fault", "hoard: out of memory"}));
}

TEST_F(SchedulerTest, AnExceptionCostsOnlyItsTurn) {
  const Task& task = run({{{{"throw"}, {"prove"}}, ample}}, 1);
  EXPECT_TRUE(task.proofs.contains(0));
  EXPECT_EQ(task.crashes, std::set<std::string>{"throw: no luck"});
}

TEST_F(SchedulerTest, TheFirstAnswerStopsTheRest) {
  const Task& task = run({only("hang"), only("prove"), only("crash")}, 2);
  EXPECT_TRUE(task.proofs.contains(0));
  EXPECT_TRUE(task.crashes.empty());
  EXPECT_EQ(std::ranges::count(log, "count: hang: is out of time"), 0);
}

TEST_F(SchedulerTest, LemmasOutliveTheirWorker) {
  EXPECT_EQ(run({only("lemma"), only("heir")}, 1).proofs.at(0).engine, "heir");
}

TEST_F(SchedulerTest, KeepsTheShorterProof) {
  const Task& task = run({only("shorten"), only("hang")}, 2);
  EXPECT_EQ(task.proofs.at(0).evidence->argument().invariant.at(1).size(), 1);
}

TEST_F(SchedulerTest, EntryPointsTakeTurns) {
  run({only("idle"), only("idle")}, 1, std::string("void first(int x) { assert(x); }") + counter);
  const std::string first = "first: idle: starts at effort 0";
  const std::string second = "count: idle: starts at effort 0";
  EXPECT_EQ(log, (std::vector{first, second, first, second}));
}

TEST_F(SchedulerTest, AProofBesideACounterexampleIsAnError) {
  std::string broken = counter;
  broken.replace(broken.find("x = 0"), 5, "x = -1");
  const Found<check::Counterexample> failure =
      run({only("falsify")}, 1, broken).counterexamples.at(0);
  Task& task = run({only("prove")}, 1);
  agenda->add(task, failure);

  Report report{{{}}};
  addVerdicts(report.files[0], *agenda, nullptr);
  EXPECT_EQ(report.outcome(), Outcome::Error);
}

TEST_F(SchedulerTest, PreconditionsComeBeforeAllSearch) {
  const Task& task = run({only("hang", 0.01)}, 1,
                         std::string(counter) + "/*@ requires 1 < x < 2; */ void f(int x) {}");
  EXPECT_EQ(task.contradictions.value().size(), 1);
}

TEST_F(SchedulerTest, NoPassWithoutALookAtThePreconditions) {
  for (const std::string body : {"{ assert(x > 0); }", "{}"}) {
    Task& task = run({only("intervals")}, 1, "/*@ requires x > 0; */ void f(int x) " + body);
    const auto outcome = [&] {
      Report report{{{}}};
      addPreconditionMessages(report.files[0], *agenda);
      addVerdicts(report.files[0], *agenda, nullptr);
      return report.outcome();
    };
    EXPECT_EQ(outcome(), Outcome::Proved);
    task.contradictions.reset();
    EXPECT_EQ(outcome(), Outcome::Unknown);
  }
}

TEST(Verdicts, ARunNamesFirstTheFunctionsWithoutABodyThatItRestsOn) {
  std::vector<Program> programs =
      frontend::loadSource("int get(void), idle(void); void f(void) { idle(); assert(get()); }")
          .programs;
  for (Input& input : programs.at(0).inputs)
    input.source = input.name.substr(0, input.name.find('('));
  Agenda agenda(std::move(programs));
  runSchedule(agenda, {{{{{"falsify"}}, ample}}}, Deadline::in(ample));
  FileReport file;
  addVerdicts(file, agenda, nullptr);
  const PropertyReport& property = file.properties.at(0);
  EXPECT_EQ(std::get<Refuted>(property.verdict).functionsWithoutBody,
            std::vector<std::string>{"get"});
  EXPECT_TRUE(report::explain(property).at(0).text.starts_with("this run rests on what 'get'"));
}

TEST(Schedule, NamesOnlyEnginesThatExistAndAllOfThem) {
  std::set<std::string_view> named;
  for (const Attempt& attempt : scheduleFor("auto", false, 60))
    for (const Turn& turn : attempt.turns)
      named.insert(engines::findEngine(turn.engine)->name);
  EXPECT_EQ(named.size(), engines::allEngines().size());
}

} // namespace
} // namespace invgen::driver
