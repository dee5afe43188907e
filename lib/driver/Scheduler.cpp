#include "driver/Scheduler.h"

#include "support/Overloaded.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace invgen::driver {
namespace {

/// However many tasks wait, an attempt gets this long.
constexpr double shortestSlice = 0.5;
/// A worker is asked to stop at the end of its slice, and killed this much later.
constexpr double graceSeconds = 0.5;
/// After a proof that has no invariant to read, the first attempt gets this long to bring one.
constexpr double secondsForInvariant = 0.2;

/// The first look at the preconditions comes before all search. If that is too short for it, the
/// second has all the time that the search leaves.
const std::array looksAtPreconditions{Attempt{{}, 3}, Attempt{{}, 1e9}};
const Attempt vacuityOnly{{}, 3};

bool lacksInvariant(const Task& task) {
  return task.graph.cuts().size() > 1 &&
         std::ranges::any_of(task.distinctProofs(), [](const check::Proof* proof) {
           return proof->argument().rule != check::Argument::Rule::Induction ||
                  !proof->argument().filters.empty();
         });
}

bool canBeProved(const Task& task) {
  return !task.graph.unmodelled() && !std::ranges::includes(task.unprovable, task.open);
}

/// The tasks take turns, one attempt each, so that a hard one cannot starve the others.
class Scheduler {
public:
  Scheduler(Agenda& agenda, const Plan& plan, const Deadline& deadline)
      : agenda_(agenda), plan_(plan), deadline_(deadline) {}

  void run() {
    for (Task& task : agenda_.tasks)
      enqueue(task);
    for (fillWorkers(); workers_.running() > 0; fillWorkers())
      workers_.wait();
  }

private:
  /// An attempt under way.
  struct Run {
    Task* task;
    const Attempt* attempt;
    /// What its worker takes to be open.
    std::set<PropertyId> open;
    Workers::Id worker = 0;
    std::string engine = "vacuity";
  };

  void enqueue(Task& task) {
    if (queued_.insert(&task).second)
      queue_.push_back(&task);
  }

  void fillWorkers() {
    while (workers_.running() < plan_.workers && !queue_.empty() && !deadline_.passed()) {
      Task& task = *queue_.front();
      queue_.pop_front();
      queued_.erase(&task);
      if (const Attempt* attempt = takeAttempt(task)) {
        start(task, *attempt);
        enqueue(task);
      }
    }
  }

  const Attempt* takeAttempt(Task& task) {
    if (!task.contradictions && looks_[&task] == 0)
      return &looksAtPreconditions.at(looks_[&task]++);
    while (task.nextAttempt < plan_.schedule.size()) {
      const Attempt& attempt = plan_.schedule[task.nextAttempt];
      if (!attempt.infer && (task.open.empty() || secondsOfPatience() <= 0))
        break;
      ++task.nextAttempt;
      if (attempt.infer ? task.graph.cuts().size() > 1 : canBeProved(task) || mayRefute(attempt))
        return &attempt;
    }
    const bool isIdle = std::ranges::find(runs_, &task, &Run::task) == runs_.end();
    if (isIdle && !task.contradictions && looks_[&task] < looksAtPreconditions.size())
      return &looksAtPreconditions.at(looks_[&task]++);
    if (isIdle && !task.proofs.empty() && !task.vacuity && triedVacuity_.insert(&task).second)
      return &vacuityOnly;
    return nullptr;
  }

  void start(Task& task, const Attempt& attempt) {
    const double fairShare = deadline_.secondsLeft() * plan_.workers / (queue_.size() + 1);
    const bool isSearch = !attempt.turns.empty() && !attempt.infer;
    const double seconds = std::min({attempt.seconds, std::max(fairShare, shortestSlice),
                                     isSearch ? secondsOfPatience() : attempt.seconds});
    const Deadline slice = deadline_.atMost(seconds);
    const auto run = runs_.insert(runs_.end(), Run{&task, &attempt, task.open});
    const bool isLook = attempt.turns.empty() && &attempt != &vacuityOnly;
    // It has nothing to close, and so goes on when the others have closed all.
    if (isLook)
      run->open.clear();
    run->worker = workers_.start({
        [&, slice](const Channel& channel) {
          if (isLook)
            checkPreconditions(task, slice, channel);
          else
            runAttempt(task, attempt, plan_, slice, channel);
        },
        [this, run](std::string_view message) { handle(*run, readNews(*run->task, message)); },
        [this, run](const WorkerEnd& end) { finish(run, end); },
        deadline_.atMost(seconds + graceSeconds),
        plan_.megabytes,
    });
  }

  void handle(Run& run, News news) {
    Task& task = *run.task;
    std::visit(Overloaded{
                   [&](TurnBegins& begins) {
                     const Turn& turn = run.attempt->turns.at(begins.index);
                     run.engine = turn.engine;
                     log(run, fmt::format("starts at effort {}", turn.effort));
                   },
                   [&](LogLine& line) { log(run, line.text); },
                   [&](TurnFails& failure) { recordCrash(run, failure.reason); },
                   [&](Unprovable& found) { task.unprovable.insert(found.property); },
                   [&](check::Filter& filter) {
                     if (std::ranges::count(task.filters, filter) == 0)
                       task.filters.push_back(std::move(filter));
                   },
                   [&](Invariant& lemmas) { mergeLemmas(task.lemmas, lemmas); },
                   [&](check::Proof& proof) {
                     for (const PropertyId id : proof.argument().properties)
                       close(run, id, "proves");
                     task.add({std::make_shared<check::Proof>(std::move(proof)), run.engine});
                   },
                   [&](check::Counterexample& failure) {
                     close(run, failure.property(), "refutes");
                     agenda_.add(task, {std::make_shared<check::Counterexample>(std::move(failure)),
                                        run.engine});
                   },
                   [&](Contradictions& found) { task.contradictions = found.preconditions; },
                   [&](Vacuity& vacuity) { task.vacuity = std::move(vacuity); },
               },
               news);
    stopNeedlessRuns();
    limitPatience();
  }

  [[nodiscard]] double secondsOfPatience() const {
    return agenda_.patience.value_or(Deadline::never()).secondsLeft();
  }

  /// After a refutation, or if nothing that is open can be proved, the rest gets only a fair try.
  void limitPatience() {
    const auto isOpen = [](const Task& task) { return !task.open.empty(); };
    const auto waiting = std::ranges::count_if(agenda_.tasks, isOpen);
    if (agenda_.patience || waiting == 0 ||
        (!agenda_.hasRefutation() && std::ranges::any_of(agenda_.tasks, canBeProved)))
      return;
    agenda_.patience =
        Deadline::in(plan_.secondsOfPatience + (shortestSlice * static_cast<double>(waiting - 1)));
    for (const Run& run : runs_)
      if (!run.attempt->turns.empty() && !run.attempt->infer)
        workers_.hurry(run.worker, secondsOfPatience());
  }

  void close(Run& run, PropertyId id, const std::string& verb) const {
    run.open.erase(id);
    log(run, verb + " " + run.task->program.properties.at(id).text);
  }

  /// A worker that has itself closed the last property is left to shorten its proof.
  void stopNeedlessRuns() {
    for (const Run& run : runs_) {
      if (!run.task->open.empty() || run.open.empty() || run.attempt->infer)
        continue;
      if (run.attempt == &plan_.schedule.front() && lacksInvariant(*run.task))
        workers_.hurry(run.worker, secondsForInvariant);
      else
        workers_.stop(run.worker);
    }
  }

  void finish(std::list<Run>::iterator run, const WorkerEnd& end) {
    if (end.kind == WorkerEnd::Kind::Crashed)
      recordCrash(*run, end.reason);
    if (end.kind == WorkerEnd::Kind::TimedOut)
      log(*run, "is out of time");
    enqueue(*run->task);
    runs_.erase(run);
  }

  void recordCrash(const Run& run, const std::string& reason) const {
    run.task->crashes.insert(run.engine + ": " + reason);
    log(run, "crashed: " + reason);
  }

  void log(const Run& run, const std::string& line) const {
    if (plan_.log)
      plan_.log(fmt::format("{}: {}: {}", run.task->program.entryPoint, run.engine, line));
  }

  Agenda& agenda_;
  const Plan& plan_;
  Deadline deadline_;
  std::deque<Task*> queue_;
  std::set<const Task*> queued_;
  std::map<const Task*, std::size_t> looks_;
  std::set<const Task*> triedVacuity_;
  std::list<Run> runs_;
  Workers workers_;
};

} // namespace

void runSchedule(Agenda& agenda, const Plan& plan, const Deadline& deadline) {
  Scheduler(agenda, plan, deadline).run();
}

} // namespace invgen::driver
