#include "driver/Describe.h"
#include "driver/Verdicts.h"

#include <algorithm>
#include <deque>
#include <fmt/format.h>
#include <fmt/ranges.h>

namespace invgen::driver {
namespace {

/// Walks back from a property through the values that it is computed from, nearest first, to one
/// that proofs see only roughly.
class CauseSearch {
public:
  CauseSearch(const Task& task, Location fallback)
      : program_(&task.program), fallback_(std::move(fallback)) {
    for (BlockId block = 0; block < program_->blocks.size(); ++block) {
      const std::vector<Statement>& statements = program_->blocks[block].statements;
      for (std::size_t index = 0; index < statements.size(); ++index)
        if (task.graph.isNeeded(block, index))
          statements_.push_back(&statements[index]);
      std::ranges::copy(expressionsOf(program_->blocks[block].terminator),
                        std::back_inserter(branches_));
    }
  }

  /// With `isSure`, something is known to be the cause, so it looks at the branches too.
  std::optional<Unknown> run(PropertyId property, bool isSure) {
    for (const Statement* statement : statements_)
      if (const auto* check = std::get_if<Assert>(statement); check && check->property == property)
        pending_.push_back(check->condition);
    std::optional<Unknown> found = drain();
    if (found || !isSure)
      return found;
    pending_.assign(branches_.begin(), branches_.end());
    return drain();
  }

private:
  std::optional<Unknown> drain() {
    for (; !pending_.empty(); pending_.pop_front())
      if (std::optional<Unknown> found = visit(*pending_.front()))
        return found;
    return std::nullopt;
  }

  std::optional<Unknown> visit(const ExprNode& node) {
    if (!seen_.insert(&node).second)
      return std::nullopt;
    if (node.op == Op::Load)
      return arbitrary("an element of '" + program_->arrays[node.id].name + "'", {});
    if ((node.op == Op::Read || node.op == Op::Indeterminate) && !node.name.empty())
      return arbitrary(node.name, node.access ? node.access->place : Place());
    if (node.op == Op::Library && node.name == "atan2")
      return Unknown{"of 'atan2', proofs know only that it gives an angle", fallback_, ""};
    pending_.insert(pending_.end(), node.operands.begin() + (node.op == Op::Explained ? 1 : 0),
                    node.operands.end());
    if ((node.op != Op::Variable && node.op != Op::Element) ||
        !followed_.emplace(node.op, node.id).second)
      return std::nullopt;
    for (const Statement* statement : statements_) {
      const auto* overwrite = std::get_if<Overwrite>(statement);
      if (node.op == Op::Variable ? targetOf(*statement) != node.id
                                  : overwrite == nullptr || overwrite->buffer != node.id)
        continue;
      std::ranges::copy(expressionsOf(*statement), std::back_inserter(pending_));
      if (const auto* havoc = std::get_if<Havoc>(statement))
        if (const Input& input = program_->inputs[havoc->input];
            input.kind == Input::Kind::Approximation && !input.isAliasing)
          return arbitrary(input.name, input.place);
    }
    return std::nullopt;
  }

  [[nodiscard]] Unknown arbitrary(const std::string& what, const Place& place) const {
    return {what + " is taken as an arbitrary value",
            place.line > 0 ? locationOf(place) : fallback_,
            "move that code into a function with a contract and no body here, or add the file that "
            "defines what it uses"};
  }

  const Program* program_;
  Location fallback_;
  std::vector<const Statement*> statements_;
  std::vector<Expr> branches_;
  std::deque<Expr> pending_;
  std::set<const ExprNode*> seen_;
  std::set<std::pair<Op, std::uint32_t>> followed_;
};

} // namespace

Unknown diagnose(const Occurrence& occurrence, const std::string& ending) {
  const Task& task = *occurrence.task;
  if (const Unmodelled* code = task.graph.unmodelled())
    return {"not modelled: " + code->what, locationOf(code->place),
            "rewrite that code, move it into a function that has a contract and no body here, or "
            "check a part with --function=NAME"};
  const Location here = locationOf(occurrence.property().place);
  const bool isUnprovable = task.unprovable.contains(occurrence.id);
  Unknown result{"found no proof and no failing run " + ending, here,
                 "try a longer --timeout, or bounds on the inputs"};
  if (const std::optional<Unknown> cause =
          CauseSearch(task, here).run(occurrence.id, isUnprovable)) {
    result = {(isUnprovable ? "no proof is possible while " : result.cause + "; ") + cause->cause,
              cause->causeLocation, cause->advice.empty() ? result.advice : cause->advice};
  } else if (task.graph.cuts().size() > 1) {
    result.causeLocation = locationOf(placeOf(task.graph, entryCut + 1));
    result.advice = "try a longer --timeout, bounds on the inputs, or a 'loop invariant' "
                    "annotation; --infer shows what is known at each loop";
  }
  if (!task.crashes.empty())
    result.cause += fmt::format(" (lost attempts: {})", fmt::join(task.crashes, "; "));
  return result;
}

} // namespace invgen::driver
