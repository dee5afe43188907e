#include "frontend/lower/Calls.h"
#include "frontend/lower/Contracts.h"
#include "frontend/lower/Externals.h"
#include "frontend/lower/Frames.h"
#include "frontend/lower/History.h"
#include "frontend/lower/Prologue.h"
#include "frontend/lower/Validity.h"

namespace invgen::frontend {

namespace {

void lowerEntry(Context& context, const Function& entry) {
  ActiveCall active(context, entry);
  const std::vector<const Function*> contracts = context.activation->contracts;
  bindEntryParameters(context);
  active.shareParameters();
  for (const Function* declaration : contracts)
    for (const Clause& clause : declaration->contract->preconditions)
      if (!clause.isOnlyChecked)
        grantAll(context, *clause.condition);
  assumePreconditions(context);
  captureOlds(context, true, true);
  std::vector<Frame> frames;
  for (const Function* declaration : contracts) {
    for (const Clause& clause : declaration->contract->postconditions)
      propertyOf(context, clause);
    for (const AssignsClause& assigns : declaration->contract->assigns)
      frames.emplace_back(context, assigns, nullptr);
  }
  active.runBody();
  // An `ensures` may say that a pointer is valid.
  if (context.options.checkMemory)
    active.endLives();
  for (const Function* declaration : contracts)
    for (const Clause& clause : declaration->contract->postconditions)
      checkClause(context, clause, propertyOf(context, clause));
  for (Frame& frame : frames)
    frame.check();
  giveAway(context, active.finish(), *entry.result);
  context.builder.stop();
}

/// A call may be inlined across files, so the loosest flags count for all.
Target loosestOf(const Linker& linker, const std::set<const TranslationUnit*>& units) {
  Target loosest = linker.home().target;
  for (const TranslationUnit* unit : units) {
    loosest.hasStrictAliasing &= unit->target.hasStrictAliasing;
    if (unit->target.floats > loosest.floats) {
      loosest.floats = unit->target.floats;
      loosest.looseFloatsCause = unit->target.looseFloatsCause;
    }
  }
  return loosest;
}

} // namespace

Lowered lower(const Linker& linker, const Function& entry, Guidance& guidance) {
  Lowered result{
      .program = {.entryPoint = entry.name, .checksMemory = linker.home().options.checkMemory},
      .entry = &entry};
  Context context(linker, guidance, result);
  Builder& builder = context.builder;
  for (const TranslationUnit* unit : linker.files())
    context.floats = std::max(context.floats, unit->target.floats);
  builder.setPlace(entry.extent);
  const BlockId start = builder.newBlock();
  const BlockId code = builder.split();
  result.module = moduleOf(linker, entry);
  if (guidance.skipsHistory)
    result.module.callers.clear();
  buildHistory(context);
  lowerEntry(context, entry);
  builder.begin(start);
  buildPrologue(context);
  builder.jump(code);
  for (const auto& [variable, object] : result.statics)
    result.units.insert(linker.resolve(*variable).symbol.unit);
  result.target = loosestOf(linker, result.units);
  result.program.isBigEndian = result.target.isBigEndian;
  return result;
}

} // namespace invgen::frontend
