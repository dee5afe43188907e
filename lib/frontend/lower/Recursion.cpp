#include "frontend/lower/Recursion.h"

#include "frontend/Limits.h"
#include "frontend/link/Footprint.h"
#include "frontend/lower/Expressions.h"
#include "frontend/lower/Externals.h"
#include "frontend/lower/Variables.h"
#include "frontend/syntax/Conventions.h"

#include <algorithm>

namespace invgen::frontend {

namespace {

/// How many copies of a function may lie around one another, unless the Guidance allows more.
constexpr unsigned usualDepth = 4;
/// Past this many blocks, no recursive call is inlined.
constexpr std::size_t mostRecursiveBlocks = 30'000;

unsigned copiesAround(const Context& context, const Function& function) {
  unsigned copies = 0;
  for (const Activation* outer = context.activation; outer != nullptr; outer = outer->caller)
    copies += outer->function == &function ? 1 : 0;
  return copies;
}

/// Whether a summary would hide a property, or code that no proof may pass.
bool hidesProperty(const Context& context, const Function& callee) {
  Footprint footprint = footprintOf(context.linker, callee);
  if (footprint.callsPointers)
    for (const TranslationUnit* unit : context.linker.files())
      for (const Function& function : unit->functions)
        if (function.isAddressTaken)
          std::ranges::copy(footprintOf(context.linker, function).functions,
                            std::back_inserter(footprint.functions));
  return std::ranges::any_of(footprint.functions, [&](const Function* function) {
    if (function->body == nullptr || function->role != Function::Role::Ordinary)
      return isUnmodelled(*function) ||
             (footprint.callsPointers && function->isAddressTaken &&
              (function->contract || function->role != Function::Role::Ordinary));
    return context.options.addsChecks() || (function != &callee && function->contract) ||
           contains(*function->body, [&](const Node& node) {
             return statesProperty(context.linker, node) || node.kind == Node::Kind::Unsupported;
           });
  });
}

/// No contract says what a function frees.
bool hidesFree(const Context& context, const Function& callee) {
  if (!context.options.checkMemory)
    return false;
  const Footprint footprint = footprintOf(context.linker, callee);
  return footprint.callsPointers ||
         std::ranges::any_of(footprint.functions, [](const Function* function) {
           return isOneOf(libraryName(function->name), "free realloc");
         });
}

/// Keeps the arguments that are computed, so that `translate` can see if they are constants.
void noteDeepCall(Context& context, const Invocation& invocation) {
  const Function& callee = invocation.callee;
  DeepCall record{frameOf(context, invocation.site, callee), copiesAround(context, callee)};
  walk(*callee.body, [&](const Node& node) {
    record.breadth += node.kind == Node::Kind::Call && node.function != nullptr &&
                      node.function->body != nullptr && copiesAround(context, *node.function) > 0;
  });
  for (std::size_t i = 0; i < invocation.arguments.size(); ++i)
    if (invocation.typeOf(i).isNumber() &&
        withoutCasts(invocation.site.child(i)).kind == Node::Kind::Operation) {
      record.arguments.push_back(context.builder.newTemporary(invocation.arguments[i]->type));
      context.builder.assign(record.arguments.back(), invocation.arguments[i]);
    }
  if (context.result.program.blocks.size() < mostRecursiveBlocks)
    context.result.deepCalls.push_back(std::move(record));
}

} // namespace

FrameId frameOf(Context& context, const Node& site, const Function& callee) {
  auto& frames = context.guidance.frames;
  return frames.try_emplace({context.siteOf(site), &callee}, frames.size() + 1).first->second;
}

unsigned recursionLimit(const Context& context, FrameId frame) {
  const auto raised = context.guidance.depths.find(frame);
  return raised != context.guidance.depths.end() ? raised->second
         : context.activation != nullptr         ? context.activation->recursionLimit
                                                 : usualDepth;
}

bool mayInline(Context& context, const Invocation& invocation) {
  unsigned depth = 0;
  for (const Activation* outer = context.activation; outer != nullptr; outer = outer->caller)
    ++depth;
  const unsigned copies = copiesAround(context, invocation.callee);
  if (copies == 0 && depth > limits::callDepth)
    throw InputError("calls are nested past the limit of " + std::to_string(limits::callDepth),
                     invocation.site.extent);
  return copies == 0 ||
         (invocation.contracts.empty() && depth <= limits::callDepth / 2 &&
          context.result.program.blocks.size() < mostRecursiveBlocks &&
          copies < recursionLimit(context, frameOf(context, invocation.site, invocation.callee)));
}

void exposeFootprint(Context& context, const Function& callee) {
  const Footprint footprint = footprintOf(context.linker, callee);
  for (const auto* variables : {&footprint.changed, &footprint.read})
    for (const Declaration* variable : *variables)
      if (holdsPointers(*variable->type) || variable->isAddressTaken || variable->symbol.isExternal)
        context.builder.disclose(Effect::Kind::Expose, addressOf(objectOf(context, *variable)));
  // It may leave the address of a function where the caller finds it.
  for (const Function* function : footprint.functions)
    if (function->isAddressTaken)
      context.builder.disclose(Effect::Kind::Expose, addressOf(objectOf(context, *function)));
}

void forgetStatics(Context& context, const Function& callee, const std::string& what) {
  for (const Declaration* variable : footprintOf(context.linker, callee).changed)
    if (const ObjectId object = objectOf(context, *variable);
        !context.result.program.objects[object].isReadOnly)
      context.builder.emit(Effect{.kind = Effect::Kind::Forget,
                                  .object = object,
                                  .input = context.builder.newApproximation(what)});
}

void forgetFootprint(Context& context, const Invocation& invocation, const std::string& what) {
  if (footprintOf(context.linker, invocation.callee).usesPointers) {
    exposeFootprint(context, invocation.callee);
    approximateCall(context, invocation.site, invocation.arguments, what);
  }
  forgetStatics(context, invocation.callee, what);
}

Expr summariseRecursion(Context& context, const Invocation& invocation) {
  const std::string what = "deep recursion in " + invocation.name();
  const bool hasContract = !invocation.contracts.empty();
  // An entry point's own proof covers the properties in its body.
  const bool isProvedElsewhere = hasContract && (context.options.function.empty() ||
                                                 &invocation.callee == context.result.entry);
  if (!hasContract)
    noteDeepCall(context, invocation);
  if (isProvedElsewhere ? hidesFree(context, invocation.callee)
                        : hidesProperty(context, invocation.callee)) {
    context.result.unfollowedRecursion.insert(context.builder.place().place());
    context.builder.unmodelled(what);
  }
  if (hasContract)
    return callByContract(context, invocation);
  context.builder.endRuns(what);
  forgetFootprint(context, invocation, what);
  return approximateValue(context, *invocation.callee.result, what);
}

} // namespace invgen::frontend
