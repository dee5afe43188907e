#pragma once

#include "frontend/lower/Lowered.h"
#include "frontend/syntax/Addresses.h"

namespace invgen::frontend {

/// Appends to a literal program. Code that follows a jump goes into a block that nothing leads to.
class Builder {
public:
  explicit Builder(Lowered& result);

  /// The source that what comes next stands for.
  void setPlace(const Extent& extent) { place_ = extent.file != nullptr ? extent : place_; }
  [[nodiscard]] const Extent& place() const { return place_; }

  // Control flow.
  BlockId newBlock();
  /// Falls into a block.
  void begin(BlockId block);
  /// Falls into a new block, so that all blocks from it on stand for what comes next.
  BlockId split();
  void jump(BlockId target);
  void branch(const Expr& condition, BlockId ifTrue, BlockId ifFalse);
  void stop();
  void unmodelled(const std::string& what);
  void when(const Expr& condition, const std::function<void()>& then);
  /// Builds an operand that C evaluates only under a condition. It must have no side effect.
  void underGuard(const Expr& condition, const std::function<void()>& operand);
  /// Builds such an operand, drops the statements that it needs, and tells whether there were none.
  bool needsNoStatement(const std::function<void()>& operand);

  // Variables.
  VariableId newVariable(std::string name, Type type, bool temporary);
  VariableId newTemporary(Type type) { return newVariable("tmp", type, true); }
  [[nodiscard]] Expr read(VariableId variable) const;
  void assign(VariableId variable, const Expr& value) { emit(Assign{variable, value}); }
  /// The present value, whatever is assigned later.
  Expr snapshot(const Expr& value);
  /// The present value, whatever is written to memory later.
  Expr withoutReads(const Expr& value);

  // Memory.
  ObjectId newObject(Object object, ObjectOrigin origin);
  void emit(Statement statement);
  void act(Effect::Kind kind, ObjectId object) { emit(Effect{.kind = kind, .object = object}); }
  /// Expose or Reveal.
  void disclose(Effect::Kind kind, const Expr& pointer);
  void scatter(const Expr& address, std::int64_t bytes);
  /// A handler, a device or a thread may have changed what it was given the address of.
  void barrier(std::string what);

  // Inputs.
  InputId newInput(Input::Kind kind, std::string name, InputOrigin origin = {}, Type type = {});
  InputId newApproximation(std::string what);
  void havoc(VariableId variable, InputId input);
  Expr input(InputId input);
  Expr approximate(Type type, std::string what);
  /// The same, also under `needsNoStatement`: there it is one value for all cases of a binder.
  Expr approximateAhead(Type type, std::string what);

  // Conditions. They all respect the guard.
  PropertyId property(Property::Kind kind, const Extent& extent, std::string text,
                      PropertyOrigin origin, std::string failure = {});
  void check(const Expr& condition, PropertyId property, const std::vector<Expr>& operands = {});
  /// There are no properties in an earlier call of a Module, nor in what `isLeftToMain`. A check is
  /// assumed to pass if another entry point makes it, and otherwise only ends the runs that fail
  /// it.
  enum class Checks : std::uint8_t { Made, Assumed, Skipped };
  Checks checks = Checks::Made;
  void assume(const Expr& condition, std::optional<Place> precondition = {});
  /// No counterexample passes here, but proofs go on.
  void endRuns(std::string what) { assume(approximate(Type::boolean(), std::move(what))); }
  void addAssumption(std::string text) { program_->assumptions.insert({std::move(text)}); }

private:
  /// Counts toward the limit on a program's size, and throws InputError past it.
  void grow();
  Block& current();
  void finish(Terminator terminator);
  /// The value where the guard holds, and 0 elsewhere.
  [[nodiscard]] Expr guarded(const Expr& value) const;

  Lowered* result_;
  Program* program_;
  Extent place_;
  std::size_t size_ = 0;
  std::optional<BlockId> current_;
  /// While statements are dropped, how many were.
  std::optional<std::size_t> dropped_;
  Expr guard_ = truth(true);
  std::map<std::pair<Property::Kind, Extent>, PropertyId> properties_;
};

} // namespace invgen::frontend
