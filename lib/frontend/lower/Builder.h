#pragma once

#include "frontend/lower/Lowered.h"
#include "frontend/syntax/Fold.h"

namespace invgen::frontend {

/// Appends to a Program, and follows which variables hold constants on the way. Where no run can
/// come, it appends nothing.
class Builder {
public:
  explicit Builder(Lowered& result);

  /// The source that what comes next stands for.
  void setPlace(const Extent& extent) { place_ = extent.file != nullptr ? extent : place_; }
  [[nodiscard]] const Extent& place() const { return place_; }
  /// Counts toward the limit on a program's size, and throws InputError past it.
  void grow(std::size_t amount = 1);
  [[nodiscard]] std::size_t size() const { return size_; }

  // Control flow.
  [[nodiscard]] bool reachable() const { return current_.has_value(); }
  BlockId newBlock();
  /// Falls into a block that nothing later jumps to.
  void begin(BlockId block);
  /// Falls into a block that later code may jump to, where only some variables stay constant.
  void beginCycle(BlockId block, const std::function<bool(const Declaration&)>& isStable);
  void jump(BlockId target);
  void branch(const Expr& condition, BlockId ifTrue, BlockId ifFalse);
  void stop();
  void unmodelled(const std::string& what);
  void when(const Expr& condition, const std::function<void()>& then);
  /// A block at this point of the run, to which `appendTo` can add later.
  BlockId reserve();
  /// The code must not branch.
  void appendTo(BlockId block, const std::function<void()>& code);
  /// Builds an operand that C evaluates only under a condition. It must have no side effect.
  void underGuard(const Expr& condition, const std::function<void()>& operand);
  [[nodiscard]] bool isGuarded() const { return !isTrue(guard_); }

  // Variables.
  VariableId newVariable(std::string name, Type type, bool temporary);
  ArrayId newArray(Array array);
  /// Constants are followed in a variable that only direct assignments can change.
  void track(VariableId variable, const Declaration* owner = nullptr);
  /// A tracked Bool that a cycle may set, but never clears.
  VariableId newLatch();
  void forget(VariableId variable) { known_.erase(variable); }
  VariableId newTemporary(Type type);
  [[nodiscard]] Expr read(VariableId variable) const;
  void assign(VariableId variable, const Expr& value);
  /// The present value, whatever is assigned later.
  Expr snapshot(const Expr& value);
  /// The value as a variable or constant.
  Expr share(const Expr& value) { return value->operands.empty() ? value : snapshot(value); }
  void emit(Statement statement);

  // Inputs.
  void havoc(VariableId variable, Input::Kind kind, std::string name, InputOrigin origin = {});
  Expr input(Type type, Input::Kind kind, std::string name, InputOrigin origin);
  Expr approximate(Type type, std::string what);

  // Conditions. They all respect the guard.
  PropertyId property(Property::Kind kind, const Extent& extent, std::string text,
                      PropertyOrigin origin);
  void check(const Expr& condition, PropertyId property);
  void assume(const Expr& condition, std::optional<Place> precondition = {});
  /// Runs on which the condition is false are no counterexamples, but proofs still cover them.
  void requireOfRuns(const Expr& condition);
  /// The same, and a report can name the cause.
  void inexactUnless(const Expr& condition, std::string what);
  void addAssumption(std::string text) { result_->program.assumptions.insert({std::move(text)}); }
  void warn(std::string message);

private:
  using Constants = std::map<VariableId, Expr>;
  struct Tracking {
    const Declaration* owner = nullptr;
    bool isLatch = false;
  };

  void finish(Terminator terminator);
  void addEdge(BlockId target);

  Lowered* result_;
  Extent place_;
  std::size_t size_ = 0;
  std::optional<BlockId> current_;
  Expr guard_ = truth(true);
  Constants known_;
  /// For each block that has an edge into it and is not yet begun.
  std::map<BlockId, Constants> arriving_;
  std::map<VariableId, Tracking> tracked_;
  std::map<std::pair<Property::Kind, Extent>, PropertyId> properties_;
};

} // namespace invgen::frontend
