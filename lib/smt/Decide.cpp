#include "smt/Decide.h"

#include <algorithm>
#include <condition_variable>
#include <mutex>
#include <thread>

namespace invgen::smt {
namespace {

/// Interrupts a solver from the deadline on, for as long as the thread lives. It stands in for
/// Z3's timers, which can deadlock.
std::jthread watch(z3::solver& solver, const Deadline& deadline) {
  return std::jthread([&solver, deadline](const std::stop_token& stop) {
    constexpr double shortestWait = 0.005;
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any wake;
    while (!stop.stop_requested()) {
      if (deadline.passed())
        Z3_solver_interrupt(solver.ctx(), solver);
      const std::chrono::duration<double> wait(std::max(shortestWait, deadline.secondsLeft()));
      wake.wait_for(lock, stop, wait, [] { return false; });
    }
  });
}

} // namespace

Answer decide(z3::solver& solver, const z3::expr_vector& assumptions, const Budget& budget,
              bool watched) {
  if (budget.deadline.passed())
    return Answer::Unknown;
  try {
    solver.ctx().set("rlimit", std::to_string(budget.work).c_str());
    const std::jthread watcher = watched ? watch(solver, budget.deadline) : std::jthread();
    const z3::check_result result =
        assumptions.empty() ? solver.check() : solver.check(assumptions);
    if (result == z3::unknown || budget.deadline.passed())
      return Answer::Unknown;
    return result == z3::sat ? Answer::Sat : Answer::Unsat;
  } catch (const z3::exception&) {
    return Answer::Unknown;
  }
}

} // namespace invgen::smt
