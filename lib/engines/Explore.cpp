// The engine `explore`: it executes some runs to see whether executing them all can work.

#include "check/Exploration.h"
#include "engines/Engine.h"

#include <algorithm>

namespace invgen::engines {

void explore(Search& search) {
  constexpr double workPerSecond = 6e8;
  const Settings& settings = search.settings();
  const std::uint64_t probe = std::uint64_t{2'000'000} << (3 * std::min(settings.effort, 3U));
  while (!search.finished() && !search.open().empty()) {
    const check::Argument argument{.rule = check::Argument::Rule::Exploration,
                                   .invariant = Invariant(search.graph().cuts().size()),
                                   .properties = {search.open().begin(), search.open().end()}};
    const check::Exploration result =
        check::explore(search.graph(), argument.properties, settings.deadline, probe);
    if (const auto* counterexample = std::get_if<check::Counterexample>(&result)) {
      search.submit(*counterexample);
      continue;
    }
    if (const auto* partial = std::get_if<check::Unexplored>(&result)) {
      search.log("explore: " + partial->reason);
      if (settings.effort == 0 || !partial->workNeeded ||
          *partial->workNeeded > workPerSecond * settings.deadline.secondsLeft())
        return;
    }
    // The checker does the long exploration, once, and passes on a failure that it meets.
    search.submit(argument);
    if (search.open().size() == argument.properties.size())
      return;
  }
}

} // namespace invgen::engines
