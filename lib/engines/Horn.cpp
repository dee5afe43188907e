// Z3's Spacer on the linear part of the program, as one more source of candidates.

#include "program/Horn.h"

#include "engines/Engines.h"
#include "smt/Spacer.h"

namespace invgen::engines {

void askSpacer(Search& search) {
  // The rest of the time is for checking what Spacer says.
  constexpr double shareOfTime = 0.8;
  const std::vector<CutPoint>& cuts = search.graph().cuts();
  const auto nameOf = [](CutId cut) { return "loop" + std::to_string(cut); };
  smt::Signatures signatures;
  for (CutId cut = 1; cut < cuts.size(); ++cut)
    signatures[nameOf(cut)] = cuts[cut].state;
  auto solution = smt::solveHornClauses(
      toHornClauses(search.graph(), {search.known(), search.open(), true}), signatures,
      Deadline::in(shareOfTime * search.settings().deadline.secondsLeft()));
  Invariant candidates(cuts.size());
  for (CutId cut = 1; cut < cuts.size(); ++cut)
    candidates[cut] = std::move(solution[nameOf(cut)]);
  search.propose(candidates, Search::Care::Guesses);
}

} // namespace invgen::engines
