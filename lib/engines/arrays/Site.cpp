#include "engines/arrays/Guesses.h"

#include <algorithm>

namespace invgen::engines::arrays {

std::vector<Var> Site::integers() const {
  std::vector<Var> vars;
  for (const auto& [size, value] : sketch().sizes)
    vars.push_back(size);
  std::ranges::copy_if(sketch().graph->cuts()[cut].state, std::back_inserter(vars),
                       [](Var var) { return var.sort == Sort::Integer; });
  std::ranges::stable_sort(vars, {}, [&](Var var) {
    const Counter* counter = outline->counterAt(cut, var);
    const bool isLead = counter != nullptr && !counter->limit.isTrue();
    return std::pair(outline->changes(var), !isLead);
  });
  return vars;
}

std::vector<Polynomial> Site::marks() const {
  constexpr std::size_t mostMarks = 20;
  std::set<Polynomial> all = outline->marks;
  all.insert(mined->marks.begin(), mined->marks.end());
  for (const auto& [size, value] : sketch().sizes)
    all.insert(size);
  for (const Var counter : outline->countersAt(cut))
    all.insert(counter);
  for (const BufferId id : sketch().graph->buffers())
    if (const auto& last = sketch().graph->program().buffers[id].indices.high; last && *last < 5000)
      all.insert(sketch().scaled(*last + 1));
  std::vector<Polynomial> result{0};
  for (const Polynomial& mark : all) {
    const Rational offset = mark.constantTerm();
    const Polynomial plain = offset.abs() <= 1 ? mark - offset : mark;
    if (sketch().fits(cut, plain) && std::ranges::count(result, plain) == 0)
      result.push_back(plain);
  }
  std::ranges::stable_sort(result, {}, [](const Polynomial& mark) { return mark.terms().size(); });
  result.resize(std::min(result.size(), mostMarks));
  return result;
}

bool Site::holds(const Formula& formula) const {
  const Meter meter(formula);
  return std::ranges::all_of(states, [&](const World& state) { return meter.holds(state); });
}

} // namespace invgen::engines::arrays
