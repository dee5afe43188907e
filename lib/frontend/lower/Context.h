#pragma once

#include "frontend/lower/Builder.h"

namespace invgen::frontend {

/// A point of a function at which annotations keep values.
struct Moment {
  /// The Old nodes with a fixed place.
  std::vector<const Node*> olds;
  /// For the others, the Access::moment. It is 0 if there are none.
  std::uint32_t memory = 0;
  /// For a label, whether this call has passed it.
  VariableId isPassed = 0;
};

/// One inlined copy of a function, while it is being lowered.
struct Activation {
  const Function* function = nullptr;
  /// The declarations whose contracts bind it.
  std::vector<const Function*> contracts;
  /// The call, and its activation. Null for the entry point.
  const Node* site = nullptr;
  const Activation* caller = nullptr;
  FrameId frame = 0;
  /// How many copies of one function may lie around a call that is made from here.
  unsigned recursionLimit = 0;

  std::map<const Declaration*, Home> locals;
  Home result;
  BlockId exit = 0;
  std::optional<BlockId> breakTarget;
  std::optional<BlockId> continueTarget;
  std::map<const Label*, BlockId> labels;
  /// It has a backward `goto`.
  bool hasCycles = false;

  /// What its contract's promises rest on, where the call's preconditions are not checked.
  Expr premise = truth(true);
  /// No statement of the body has run yet.
  bool isAtStart = true;
  /// For the pointer parameters of the entry point, what they are at the start.
  std::map<const Declaration*, Expr> pointees;
  /// The values of Old nodes, and an lvalue for each variable that holds one.
  std::map<const Node*, Expr> olds;
  std::map<VariableId, const Node*> oldVariables;
  /// By label. Null stands for the start.
  std::map<const Label*, Moment> moments;
  /// The label whose values are being kept.
  const Label* passing = nullptr;
  /// The calls that it has made.
  std::vector<BlockRange> calls;
};

/// All that the lowering of one entry point shares.
struct Context {
  Context(const Linker& names, Guidance& advice, Lowered& output)
      : linker(names), options(names.home().options), guidance(advice), result(output),
        builder(output) {}

  [[nodiscard]] Site siteOf(const Node& node) const {
    return {activation != nullptr ? activation->frame : 0, &node};
  }
  /// That of the code at hand.
  [[nodiscard]] const Target& target() const {
    return (activation != nullptr ? *activation->function->symbol.unit : linker.home()).target;
  }

  /// Whether only the calls of the Module, one after another, can change a resolved variable.
  [[nodiscard]] bool ownsAlone(const Declaration& variable) const {
    return result.module.variables.contains(&variable) && !guidance.skipsHistory &&
           !result.module.interrupted.contains(&variable) && !guidance.exposed.contains(&variable);
  }

  const Linker& linker;
  const Options& options;
  Guidance& guidance;
  Lowered& result;
  Builder builder;

  /// The loosest among the files that could take part.
  Target::Floats floats = Target::Floats::Rounded;
  Activation* activation = nullptr;
  /// An annotation is being evaluated.
  bool isGhost = false;
  /// The condition of an assertion is.
  bool isAsserting = false;
  /// By resolved Declaration or Function.
  std::map<const void*, ObjectId> statics;
  std::set<const Declaration*> usedStatics;
  /// The addresses that only the linker knows.
  std::map<const Symbol*, VariableId> linkerAddresses;
  /// For the `offset` of each Binding that is in scope, its `id`.
  std::map<std::uint64_t, std::uint32_t> bounds;
  std::uint32_t boundCount = 0;
  std::uint32_t momentCount = 0;
  /// Each Recursion so far that is spelt.
  std::set<const Node*> recursions;
  /// How many calls have taken inputs.
  std::size_t calls = 0;
  bool runsOutsideCode = false;
  /// Some pointer that is no parameter of the entry point is `restrict`.
  bool hasInnerRestrict = false;
};

} // namespace invgen::frontend
