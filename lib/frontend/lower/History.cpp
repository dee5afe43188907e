#include "frontend/lower/History.h"

#include "frontend/link/EntryPoints.h"
#include "frontend/lower/Calls.h"
#include "frontend/lower/Contracts.h"
#include "frontend/lower/Expressions.h"
#include "frontend/lower/Externals.h"
#include "frontend/lower/Variables.h"

#include <algorithm>

namespace invgen::frontend {
namespace {

Expr chooses(Context& context, std::string name, InputOrigin origin) {
  Builder& builder = context.builder;
  const InputId input =
      builder.newInput(Input::Kind::Call, std::move(name), std::move(origin), Type::boolean());
  context.result.program.inputs[input].isChoice = true;
  return builder.input(input);
}

/// Proofs cover what other code may do between two calls, and runs leave it out.
void letOthersIn(Context& context) {
  const Module& module = context.result.module;
  Builder& builder = context.builder;
  std::vector<const Declaration*> open = module.shared;
  for (const TranslationUnit* unit : context.linker.files())
    for (const Declaration& variable : unit->declarations)
      if (module.variables.contains(&variable) && !context.ownsAlone(variable))
        open.push_back(&variable);
  if (open.empty() && !module.usesPointers)
    return;
  const std::string what = "what other code changes between two calls";
  builder.when(chooses(context, "other code runs", {}), [&] {
    builder.endRuns(what);
    for (const Declaration* variable : module.shared)
      builder.disclose(Effect::Kind::Expose, addressOf(objectOf(context, *variable)));
    if (module.usesPointers)
      builder.emit(Effect{.kind = Effect::Kind::Outside, .input = builder.newApproximation(what)});
    context.runsOutsideCode |= module.usesPointers;
    for (const Declaration* variable : open)
      builder.emit(Effect{.kind = Effect::Kind::Forget,
                          .object = objectOf(context, *variable),
                          .input = builder.newApproximation("'" + variable->name +
                                                            "', which other code may change,")});
  });
}

void callEarlier(Context& context, const Function& function) {
  Builder& builder = context.builder;
  // Its address may never leave the file, and a replay cannot name it in another one.
  if (!function.symbol.isExternal && (!context.linker.isKept(function) ||
                                      function.symbol.unit != context.result.entry->symbol.unit))
    builder.endRuns("an earlier call of '" + function.name + "'");
  ActiveCall active(context, function);
  for (const Declaration* parameter : function.parameters) {
    const CType& type = *parameter->type;
    const InputOrigin origin{
        InputOrigin::Kind::Argument, function.body, nullptr, {parameter, "", &type}};
    bindLocal(context, *parameter,
              type.isNumber() ? builder.input(builder.newInput(Input::Kind::Call, parameter->name,
                                                               origin, type.scalar))
                              : approximateValue(context, type,
                                                 "'" + parameter->name + "' of an earlier call"));
  }
  active.shareParameters();
  assumePreconditions(context);
  captureOlds(context, true, false);
  active.runBody();
  giveAway(context, active.finish(), *function.result);
}

} // namespace

void buildHistory(Context& context) {
  Lowered& result = context.result;
  Builder& builder = context.builder;
  const Function& entry = *result.entry;
  if (result.module.variables.empty())
    return;
  // Runs would have to begin with it.
  if (std::ranges::any_of(result.module.callers, &Function::runsUnasked))
    builder.endRuns("what a constructor does");
  const BlockId head = builder.split();
  result.program.blocks[head].loop = {
      entry.extent.place(), {}, static_cast<std::uint32_t>(result.loops.size())};
  result.loops.push_back({entry.body, &entry, true});
  letOthersIn(context);
  const std::vector<const Function*> entries = entryPoints(context.linker);
  for (const Function* function : result.module.callers) {
    if (function == &entry && context.guidance.isEndless)
      continue;
    builder.checks = std::ranges::count(entries, function) > 0 ? Builder::Checks::Assumed
                                                               : Builder::Checks::Skipped;
    builder.setPlace(function->extent);
    builder.when(chooses(context, function->name + "() is called",
                         {InputOrigin::Kind::Caller, function->body}),
                 [&] {
                   const BlockId first = builder.split();
                   callEarlier(context, *function);
                   builder.jump(head);
                   result.earlierCalls[function] = {
                       first, static_cast<BlockId>(result.program.blocks.size())};
                 });
  }
  builder.checks = Builder::Checks::Made;
  builder.setPlace(entry.extent);
  result.history = {head, builder.split()};
  if (!result.module.callers.empty())
    builder.addAssumption("earlier calls of the file's functions do not overlap, and those of "
                          "entry points have met their properties");
}

} // namespace invgen::frontend
