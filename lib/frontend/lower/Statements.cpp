#include "frontend/lower/Statements.h"

#include "frontend/lower/Contracts.h"
#include "frontend/lower/Expressions.h"
#include "frontend/lower/LoopSites.h"
#include "frontend/lower/Loops.h"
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
  if (!context.builder.reachable())
    return;
  declareSkipped(context, site, label);
  context.builder.jump(blockOf(context, label));
}

void placeLabel(Context& context, const Node& node) {
  const BlockId block = blockOf(context, *node.label);
  if (node.label->hasBackwardJump) {
    context.objects.note(Effect::Kind::Ends);
    context.builder.beginCycle(
        block, [&](const Declaration& variable) { return isStableAtLabels(context, variable); });
  } else {
    context.builder.begin(block);
    // The next copy of this code, in another order of operands or round of a loop, needs its own.
    context.activation->labels.erase(node.label);
  }
  if (node.kind == Kind::Label && context.activation->hasCycles)
    addSite(context, block, node);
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
  const Expr value = builder.share(scalarOf(context, evaluate(context, selector), type));
  std::vector<const Node*> cases;
  collectCases(node.child(1), cases);
  const Label* fallback = nullptr;
  for (const Node* alternative : cases) {
    if (alternative->children.empty()) {
      fallback = alternative->label;
      continue;
    }
    const Rational low = convert(type, evaluate(context, alternative->child(0)).scalar)->value;
    const Rational high = convert(type, evaluate(context, alternative->child(1)).scalar)->value;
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
  if (activation.result == nullptr) {
    for (const Node* child : node.children)
      discard(context, *child);
  } else {
    const Value value = node.children.empty() ? Value() : evaluate(context, node.child(0));
    context.memory.write(Value::pointerTo(activation.result->id), type, value);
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

bool isStableAtLabels(const Context& context, const Declaration& variable) {
  return variable.function != context.activation->function ||
         (variable.storage == Declaration::Storage::Parameter && !variable.isModified);
}

void execute(Context& context, const Node& node) {
  Builder& builder = context.builder;
  if (!builder.reachable() && !node.hasLabel && !node.hasCase)
    return;
  builder.setPlace(node.extent);
  switch (node.kind) {
  case Kind::Sequence:
    for (const Node* item : node.children)
      execute(context, *item);
    return leaveBlock(context, node);
  case Kind::Declare:
    if (!node.declaration->isStatic())
      declare(context, *node.declaration);
    return;
  case Kind::If:
    return choice(context, node);
  case Kind::While:
  case Kind::DoWhile:
    return executeLoop(context, node);
  case Kind::Switch:
    return dispatch(context, node);
  case Kind::Case:
  case Kind::Label:
    return placeLabel(context, node);
  case Kind::Goto:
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
    return assumeClause(context, *node.clause, context.activation->caller == nullptr);
  case Kind::Unsupported:
    return builder.unmodelled(node.name);
  default:
    return discard(context, node);
  }
}

} // namespace invgen::frontend
