#include "frontend/lower/Statements.h"

#include "frontend/lower/Binders.h"
#include "frontend/lower/Contracts.h"
#include "frontend/lower/Expressions.h"
#include "frontend/lower/Frames.h"
#include "frontend/lower/Lifetimes.h"
#include "frontend/lower/Lvalues.h"
#include "frontend/lower/Moments.h"
#include "frontend/lower/Variables.h"

#include <utility>

namespace invgen::frontend {

using Kind = Node::Kind;

namespace {

BlockId blockOf(Context& context, const Label& label) {
  const auto [entry, isNew] = context.activation->labels.try_emplace(&label);
  if (isNew)
    entry->second = context.builder.newBlock();
  return entry->second;
}

void jumpTo(Context& context, const Node& site, const Label& label) {
  declareSkipped(context, site, label);
  context.builder.jump(blockOf(context, label));
}

/// Notes that a block is the head of a loop, or a label that may be one.
std::size_t addLoopSite(Context& context, BlockId block, const Node& node) {
  const Activation& activation = *context.activation;
  LoopOrigin origin{&node, activation.function, activation.caller == nullptr};
  for (const Declaration* local = node.scope; local != nullptr; local = local->previous)
    if (!local->isStatic())
      origin.locals[local] = homeOf(context, *local);
  origin.olds = activation.oldVariables;
  if (const auto start = activation.moments.find(nullptr); start != activation.moments.end())
    origin.start = start->second.memory;
  const std::uint32_t index = context.result.loops.size();
  LoopSite site{node.extent.place(), {}, index};
  nameKeptValues(context, node, site);
  nameRecursions(context, node, site);
  context.result.program.blocks[block].loop = std::move(site);
  context.result.loops.push_back(std::move(origin));
  return index;
}

void placeLabel(Context& context, const Node& node) {
  const BlockId block = blockOf(context, *node.label);
  context.builder.begin(block);
  // The next copy of this code, in another order of operands, needs its own.
  if (!node.label->hasBackwardJump)
    context.activation->labels.erase(node.label);
  if (node.kind == Kind::Label && context.activation->hasCycles)
    addLoopSite(context, block, node);
  passLabel(context, *node.label);
}

/// From the head of a loop to just before the jump back to it.
void round(Context& context, const Node& loop, BlockId exit) {
  Builder& builder = context.builder;
  Activation& activation = *context.activation;
  const auto test = [&] {
    const BlockId goesOn = builder.newBlock();
    branchOn(context, loop.child(0), goesOn, exit);
    builder.begin(goesOn);
  };
  const auto outerBreak = std::exchange(activation.breakTarget, std::nullopt);
  const auto outerContinue = std::exchange(activation.continueTarget, std::nullopt);
  if (loop.kind == Kind::While)
    test();
  activation.breakTarget = exit;
  activation.continueTarget = builder.newBlock();
  execute(context, loop.child(1));
  builder.begin(*activation.continueTarget);
  endLivesAfter(context, loop.child(1), Kind::Continue);
  activation.breakTarget = activation.continueTarget = std::nullopt;
  execute(context, loop.child(2));
  if (loop.kind == Kind::DoWhile)
    test();
  activation.breakTarget = outerBreak;
  activation.continueTarget = outerContinue;
}

void repeat(Context& context, const Node& loop) {
  static const LoopAnnotation none;
  const LoopAnnotation& annotation = loop.annotation != nullptr ? *loop.annotation : none;
  Builder& builder = context.builder;
  const BlockId exit = builder.newBlock();
  enterLoop(context, loop);
  if (loop.annotation == nullptr && loop.kind == Kind::DoWhile &&
      constantValue(loop.child(0)) == Rational()) {
    beginRound(context, loop);
    round(context, loop, exit);
    builder.begin(exit);
    return;
  }
  const auto checkInvariants = [&] {
    for (const Clause& invariant : annotation.invariants)
      checkClause(context, invariant, propertyOf(context, loop, invariant));
  };
  std::optional<Frame> frame;
  if (annotation.assigns && builder.checks == Builder::Checks::Made)
    frame.emplace(context, *annotation.assigns, &loop);
  checkInvariants();
  const BlockId head = builder.split();
  const std::size_t site = addLoopSite(context, head, loop);
  for (const Clause& invariant : annotation.invariants)
    if (builder.checks != Builder::Checks::Skipped)
      assumeClause(context, invariant, false);
  beginRound(context, loop);
  if (frame)
    frame->beginRound();
  round(context, loop, exit);
  if (frame)
    frame->check();
  checkInvariants();
  context.result.loops[site].blocks = {head, builder.split()};
  builder.jump(head);
  builder.begin(exit);
}

void choice(Context& context, const Node& node) {
  Builder& builder = context.builder;
  const BlockId then = builder.newBlock();
  const BlockId otherwise = builder.newBlock();
  const BlockId after = builder.newBlock();
  branchOn(context, node.child(0), then, otherwise);
  builder.begin(then);
  execute(context, node.child(1));
  builder.jump(after);
  builder.begin(otherwise);
  execute(context, node.child(2));
  builder.begin(after);
}

void collectCases(const Node& node, std::vector<const Node*>& cases) {
  if (node.kind == Kind::Case)
    cases.push_back(&node);
  else if (node.hasCase)
    for (const Node* child : node.children)
      collectCases(*child, cases);
}

void dispatch(Context& context, const Node& node) {
  Builder& builder = context.builder;
  const Node& selector = node.child(0);
  const Type type = selector.type->isNumber() ? selector.type->scalar : Type::integer();
  Expr value = scalarOf(context, evaluate(context, selector), *selector.type, type);
  if (value->op != Op::Variable)
    value = builder.snapshot(value);
  std::vector<const Node*> cases;
  collectCases(node.child(1), cases);
  const Label* fallback = nullptr;
  for (const Node* alternative : cases) {
    if (alternative->children.empty()) {
      fallback = alternative->label;
      continue;
    }
    const Rational low = convert(type, evaluate(context, alternative->child(0)))->value;
    const Rational high = convert(type, evaluate(context, alternative->child(1)))->value;
    builder.when(low == high ? compare(Op::Equal, value, low) : between(low, value, high),
                 [&] { jumpTo(context, node, *alternative->label); });
  }
  const BlockId after = builder.newBlock();
  if (fallback != nullptr)
    jumpTo(context, node, *fallback);
  builder.jump(after);
  const auto outer = std::exchange(context.activation->breakTarget, after);
  execute(context, node.child(1));
  context.activation->breakTarget = outer;
  builder.begin(after);
}

void leave(Context& context, const Node& node) {
  const Activation& activation = *context.activation;
  const CType& type = *activation.function->result;
  if (type.isVoid()) {
    for (const Node* child : node.children)
      discard(context, *child);
  } else {
    const Expr value = node.children.empty() ? nullptr : evaluate(context, node.child(0));
    store(context, lvalueOf(activation.result, type), value);
  }
  context.builder.jump(activation.exit);
}

void transfer(Context& context, const std::optional<BlockId>& target) {
  if (target)
    context.builder.jump(*target);
  else
    context.builder.unmodelled("a jump out of a loop's condition");
}

} // namespace

void execute(Context& context, const Node& node) {
  Builder& builder = context.builder;
  builder.setPlace(node.extent);
  switch (node.kind) {
  case Kind::Sequence:
  case Kind::Assembly:
    for (const Node* item : node.children)
      execute(context, *item);
    return leaveBlock(context, node);
  case Kind::Declare:
    if (!node.declaration->isStatic())
      declare(context, *node.declaration);
    return;
  case Kind::If:
    choice(context, node);
    return endLiterals(context, node);
  case Kind::While:
  case Kind::DoWhile:
    repeat(context, node);
    return endLivesAfter(context, node, Kind::Break);
  case Kind::Switch:
    dispatch(context, node);
    return endLivesAfter(context, node, Kind::Break);
  case Kind::Case:
  case Kind::Label:
    return placeLabel(context, node);
  case Kind::Goto:
    endLivesLeftBy(context, node);
    return jumpTo(context, node, *node.label);
  case Kind::Break:
    return transfer(context, context.activation->breakTarget);
  case Kind::Continue:
    return transfer(context, context.activation->continueTarget);
  case Kind::Return:
    return leave(context, node);
  case Kind::Assertion:
    return checkClause(context, *node.clause, propertyOf(context, node));
  case Kind::Precondition:
    return paperPrecondition(context, node);
  case Kind::Ghost:
    return builder.addAssumption("ghost code ends, and has no undefined behaviour");
  case Kind::Barrier:
    return builder.barrier("what a handler or a device writes by a barrier");
  case Kind::Unsupported:
    // Nothing says whether the operands are evaluated, so no run comes to them.
    builder.unmodelled(node.name);
    for (const Node* operand : node.children)
      discard(context, *operand);
    return;
  default:
    return discard(context, node);
  }
}

} // namespace invgen::frontend
