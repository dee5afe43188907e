#include "frontend/lower/Loops.h"

#include "frontend/lower/AssignsCheck.h"
#include "frontend/lower/Contracts.h"
#include "frontend/lower/Expressions.h"
#include "frontend/lower/LoopSites.h"
#include "frontend/lower/Statements.h"
#include "frontend/lower/Variables.h"

#include <algorithm>
#include <utility>

namespace invgen::frontend {

using Kind = Node::Kind;

namespace {

/// For one loop, and for all that one nest of unrolled loops adds to the program.
constexpr unsigned mostRounds = 64;
constexpr std::size_t mostUnrolledSize = 40'000;
constexpr std::size_t mostUnrolledLoops = 8;

using Variables = std::set<const Declaration*>;

bool mentions(const Node& node, const Variables& variables) {
  return contains(node, [&](const Node& part) {
    return part.kind == Kind::Variable && variables.contains(part.declaration);
  });
}

/// Whether some index depends on the counters: directly, through a local, or in a callee.
bool indexesBy(const Node& node, Variables counters, unsigned calls) {
  return contains(node, [&](const Node& part) {
    if (part.kind == Kind::Declare && mentions(part, counters))
      counters.insert(part.declaration);
    if (part.kind == Kind::Element || part.kind == Kind::Advance)
      return mentions(part.child(1), counters);
    if (part.kind != Kind::Call || part.function == nullptr || part.function->body == nullptr)
      return false;
    Variables parameters;
    for (std::size_t i = 0; i < part.children.size() && i < part.function->parameters.size(); ++i)
      if (mentions(part.child(i), counters))
        parameters.insert(part.function->parameters[i]);
    return calls > 0 && !parameters.empty() &&
           indexesBy(*part.function->body, parameters, calls - 1);
  });
}

void collectConjuncts(const Node& condition, std::vector<const Node*>& conjuncts) {
  const Node& node = withoutCasts(condition);
  if (node.kind == Kind::Operation && node.op == Op::And)
    for (const Node* child : node.children)
      collectConjuncts(*child, conjuncts);
  else
    conjuncts.push_back(&node);
}

class LoopLowering {
public:
  LoopLowering(Context& context, const Node& loop)
      : context_(&context), builder_(&context.builder), loop_(&loop), assigned_(assignedIn(loop)),
        exit_(builder_->newBlock()) {}

  void run() {
    const LoopAnnotation* annotation = loop_->annotation;
    if (annotation != nullptr && annotation->assigns)
      assigns_.emplace(*context_, *annotation->assigns, loop_, assigned_);
    if (annotation == nullptr && constantValue(loop_->child(0)) == Rational())
      round();
    else if (!unroll())
      cycle();
    assigns_.reset();
    builder_->begin(exit_);
  }

private:
  /// From the head to just before the jump back to it.
  void round() {
    Activation& activation = *context_->activation;
    const auto test = [&] {
      const BlockId goesOn = builder_->newBlock();
      branchOn(*context_, loop_->child(0), goesOn, exit_);
      builder_->begin(goesOn);
    };
    const auto outerBreak = std::exchange(activation.breakTarget, std::nullopt);
    const auto outerContinue = std::exchange(activation.continueTarget, std::nullopt);
    if (loop_->kind == Kind::While)
      test();
    activation.breakTarget = exit_;
    activation.continueTarget = builder_->newBlock();
    execute(*context_, loop_->child(1));
    builder_->begin(*activation.continueTarget);
    activation.breakTarget = activation.continueTarget = std::nullopt;
    execute(*context_, loop_->child(2));
    if (loop_->kind == Kind::DoWhile)
      test();
    activation.breakTarget = outerBreak;
    activation.continueTarget = outerContinue;
    if (assigns_)
      assigns_->check();
  }

  [[nodiscard]] const std::vector<Clause>& invariants() const {
    static const std::vector<Clause> none;
    return loop_->annotation != nullptr ? loop_->annotation->invariants : none;
  }

  void checkInvariants() {
    for (const Clause& invariant : invariants())
      checkClause(*context_, invariant, propertyOf(*context_, *loop_, invariant));
  }

  void cycle() {
    checkInvariants();
    context_->objects.note(Effect::Kind::Ends);
    const bool hasEntrances = loop_->hasLabel || loop_->hasCase;
    const BlockId head = builder_->newBlock();
    builder_->beginCycle(head, [&](const Declaration& variable) {
      return hasEntrances ? isStableAtLabels(*context_, variable) : !assigned_.contains(&variable);
    });
    const WriteRecorder recorder(*context_, addSite(*context_, head, *loop_));
    for (const Clause& invariant : invariants())
      assumeClause(*context_, invariant, false);
    ++context_->cycles;
    round();
    --context_->cycles;
    checkInvariants();
    builder_->jump(head);
  }

  /// Whether a test reads nothing but variables that hold constants here.
  [[nodiscard]] bool isDecided(const Node& test) const {
    return !contains(test, [&](const Node& part) {
      if (part.kind != Kind::Read && !part.isWrite())
        return part.kind == Kind::Call;
      const Node& lvalue = part.child(0);
      if (lvalue.kind != Kind::Variable || !lvalue.type->isScalar() || lvalue.type->isVolatile)
        return true;
      if (lvalue.declaration->isStatic())
        return !constantValue(part);
      return !isConstant(
          builder_->read(objectOf(*context_, *lvalue.declaration).parts[0].variables[0]));
    });
  }

  /// A part of the condition that tests a counter by which the loop indexes something, or null.
  [[nodiscard]] const Node* counterTest() const {
    std::vector<const Node*> conjuncts;
    collectConjuncts(loop_->child(0), conjuncts);
    for (const Node* conjunct : conjuncts) {
      Variables counters;
      walk(*conjunct, [&](const Node& part) {
        if (assigned_.contains(part.declaration))
          counters.insert(part.declaration);
      });
      const bool walksPointer = std::ranges::any_of(
          assigned_, [](const Declaration* variable) { return variable->type->isPointer(); });
      constexpr unsigned calls = 2;
      if (!counters.empty() && isDecided(*conjunct) &&
          (walksPointer || indexesBy(*loop_, counters, calls)))
        return conjunct;
    }
    return nullptr;
  }

  [[nodiscard]] bool isOverBudget() const {
    const auto [size, sites] = *context_->unrollingStart;
    return builder_->size() > size + mostUnrolledSize ||
           context_->sites.size() > sites + mostUnrolledLoops;
  }

  /// If it fails, the rest of the loop remains to be lowered, and the next pass does not try.
  bool unroll() {
    const Facts::Site site = context_->siteOf(*loop_);
    if (loop_->hasLabel || loop_->hasCase || context_->facts.notUnrolled.contains(site))
      return false;
    const Node* test = counterTest();
    if (test == nullptr)
      return false;
    const bool isOutermost = !context_->unrollingStart;
    if (isOutermost)
      context_->unrollingStart = {builder_->size(), context_->sites.size()};
    for (unsigned rounds = 0;
         builder_->reachable() && rounds <= mostRounds && isDecided(*test) && !isOverBudget();
         ++rounds) {
      checkInvariants();
      round();
    }
    // The budget is the whole nest's, so the outermost loop gives way first.
    if (builder_->reachable() && (isOutermost || !isOverBudget())) {
      context_->facts.notUnrolled.insert(site);
      context_->facts.isStale = true;
    }
    if (isOutermost)
      context_->unrollingStart.reset();
    return !builder_->reachable();
  }

  Context* context_;
  Builder* builder_;
  const Node* loop_;
  Variables assigned_;
  BlockId exit_;
  std::optional<AssignsCheck> assigns_;
};

} // namespace

void executeLoop(Context& context, const Node& loop) { LoopLowering(context, loop).run(); }

} // namespace invgen::frontend
