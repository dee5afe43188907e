#include "program/Executor.h"

namespace invgen {
namespace {

/// Widens the ranges of the inputs that a path has read, so that they cover the path.
void cover(const Executor& executor, const Path& path,
           std::vector<std::optional<InputRange>>& ranges) {
  for (const auto& [key, var] : executor.inputs()) {
    if (!path.inputs.contains(key.second))
      continue;
    const auto known = path.bounds.box().find(var);
    const InputRange here{known == path.bounds.box().end() ? Interval() : known->second,
                          !path.bounds.simplify(executor.isNan(var)).isFalse()};
    std::optional<InputRange>& range = ranges[key.second];
    range =
        range ? InputRange{hull(range->range, here.range), range->mayBeNan || here.mayBeNan} : here;
  }
}

} // namespace

std::vector<InputRange> inputRanges(const CutGraph& graph) {
  const Program& program = graph.program();
  std::vector<std::optional<InputRange>> found(program.inputs.size());
  // Unmodelled code is a third way for a run to go on, which no path shows.
  for (CutId cut = 0; cut < graph.cuts().size() && graph.unmodelled() == nullptr; ++cut) {
    Executor executor(graph, cut, {});
    const Step step = executor.advance();
    for (const Transition& transition : step.transitions)
      cover(executor, transition, found);
    for (const Obligation& obligation : step.obligations)
      if (obligation.property())
        cover(executor, obligation, found);
  }
  std::vector<InputRange> ranges;
  for (InputId id = 0; id < found.size(); ++id) {
    const Type type = program.inputs[id].type;
    ranges.push_back(found[id].value_or(InputRange{{}, type.isFloat()}));
    ranges.back().range = intersect(ranges.back().range, type.range());
  }
  return ranges;
}

} // namespace invgen
