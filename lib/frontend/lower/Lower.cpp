#include "frontend/lower/AssignsCheck.h"
#include "frontend/lower/Calls.h"
#include "frontend/lower/Contracts.h"
#include "frontend/lower/LoopSites.h"
#include "frontend/lower/Parameters.h"
#include "frontend/lower/Simplify.h"
#include "frontend/lower/Variables.h"

#include <algorithm>
#include <list>

namespace invgen::frontend {

namespace {

constexpr unsigned mostPasses = 64;

/// Creates the static variables that earlier passes used, so that all code sees them all.
void createStatics(Context& context) {
  if (context.facts.needsReach && context.startsAtMain())
    for (const Declaration& variable : context.unit.declarations)
      if (variable.isExternal && variable.initialisers && !variable.initialisers->empty() &&
          holdsPointers(*variable.type))
        objectOf(context, variable);
  for (const Declaration* variable : std::vector(context.facts.statics))
    objectOf(context, *variable);
}

void lowerEntry(Context& context) {
  Builder& builder = context.builder;
  const Function& entry = context.entry;
  static const Contract none;
  const Contract& contract = entry.contract ? *entry.contract : none;
  builder.setPlace(entry.extent);
  declareProperties(context);
  createStatics(context);
  builder.begin(builder.newBlock());
  if (context.startsAtMain())
    for (const Function* function : context.unit.definitions)
      if (function->runsUnasked) {
        builder.setPlace(function->extent);
        builder.unmodelled("the constructor '" + function->name + "'");
      }

  ActiveCall active(context, entry, nullptr);
  bindEntryParameters(context);
  for (const Clause& clause : contract.preconditions)
    assumeClause(context, clause, true);
  captureOlds(context, true, true);
  std::list<AssignsCheck> frames;
  for (const AssignsClause& assigns : contract.assigns)
    frames.emplace_back(context, assigns, nullptr);
  active.runBody();
  for (const Clause& clause : contract.postconditions)
    checkClause(context, clause, propertyOf(context, clause));
  for (AssignsCheck& frame : frames)
    frame.check();
  builder.stop();
}

bool hasPaperPrecondition(const Function& function) {
  return contains(*function.body,
                  [](const Node& node) { return node.kind == Node::Kind::Precondition; });
}

} // namespace

Lowered lower(const TranslationUnit& unit, const Function& entry, const Options& options,
              Writes writes) {
  Facts facts;
  for (unsigned pass = 0; pass < mostPasses; ++pass) {
    Lowered result;
    result.program.entryPoint = entry.name;
    facts.isStale = false;
    Context context(unit, entry, options, facts, result);
    context.writes = writes;
    lowerEntry(context);
    if (facts.isStale)
      continue;
    completeSites(context);
    simplify(result);
    return result;
  }
  throw InputError("the pointers of '" + entry.name + "' do not settle within the limit of " +
                       std::to_string(mostPasses) + " passes",
                   entry.extent);
}

std::vector<const Function*> entryPoints(const TranslationUnit& unit, const Options& options) {
  std::vector<const Function*> entries;
  if (!options.function.empty()) {
    std::ranges::copy_if(unit.definitions, std::back_inserter(entries),
                         [&](const Function* f) { return f->name == options.function; });
    return entries;
  }
  const bool hasMain = std::ranges::count(unit.definitions, "main", &Function::name) > 0;
  std::set<const Function*> called;
  for (const Function* function : unit.definitions)
    walk(*function->body, [&](const Node& node) {
      if (node.kind == Node::Kind::Call && node.function != function)
        called.insert(node.function);
    });
  for (const Function* function : unit.definitions)
    if (function->role == Function::Role::Ordinary &&
        (function->name == "main" || function->contract || hasPaperPrecondition(*function) ||
         (!hasMain && !called.contains(function))))
      entries.push_back(function);
  return entries;
}

} // namespace invgen::frontend
