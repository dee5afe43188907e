#include "frontend/link/Linker.h"

#include "frontend/syntax/Conventions.h"

#include <algorithm>

namespace invgen::frontend {

namespace {

using Definition = Symbol::Definition;

bool isReadable(const TranslationUnit& unit) {
  return std::ranges::count(unit.diagnostics, Diagnostic::Severity::Error, &Diagnostic::severity) ==
         0;
}

/// A tentative definition gives way only to one that could be of the same object.
bool mayReplace(const Declaration& other, const Declaration& own) {
  return own.symbol.definition != Definition::Tentative || other.type->size >= own.type->size;
}
bool mayReplace(const Function&, const Function&) { return true; }

std::string keyOf(const Symbol& symbol) {
  return symbol.isGhost ? "ghost " + symbol.name : symbol.name;
}

/// What tells a contract in a header from others, whichever file includes it.
std::string textOf(const Function& function) {
  const Contract& contract = *function.contract;
  std::string text;
  for (const Declaration* parameter : function.parameters)
    text += parameter->name + ",";
  const auto add = [&](const Extent& extent) {
    text += std::to_string(extent.begin) + "/" + std::to_string(extent.file->text().size()) +
            extent.text();
  };
  for (const auto* clauses :
       {&contract.preconditions, &contract.postconditions, &contract.validity})
    for (const Clause& clause : *clauses)
      add(clause.extent);
  for (const AssignsClause& assigns : contract.assigns)
    add(assigns.extent);
  return text;
}

} // namespace

bool definesMain(const TranslationUnit& unit) {
  return std::ranges::count(unit.definitions, "main", &Function::name) > 0;
}

Linker::Linker(const Project& project, const TranslationUnit& home, std::size_t build)
    : home_(&home) {
  add(home);
  std::map<std::string, std::vector<const TranslationUnit*>> byPath;
  for (const auto& unit : project.trees())
    if (isReadable(*unit) && !unit->files.empty() && unit->target.triple == home.target.triple)
      byPath[unit->files.front().name()].push_back(unit.get());
  byPath.erase(home.files.front().name());
  for (const auto& [path, builds] : byPath) {
    const auto alike = std::ranges::find_if(builds, [&](const TranslationUnit* unit) {
      return unit->options.compilerFlags == home.options.compilerFlags;
    });
    const TranslationUnit* unit = alike != builds.end() ? *alike : builds[build % builds.size()];
    builds_[unit] = alike != builds.end() ? 1 : builds.size();
    add(*unit);
  }
}

void Linker::add(const TranslationUnit& unit) {
  if (&unit == home_ || !definesMain(unit) || !definesMain(*home_))
    files_.push_back(&unit);
  for (const Declaration& variable : unit.declarations)
    if (variable.symbol.isExternal)
      variables_[keyOf(variable.symbol)].push_back(&variable);
  for (const Function& function : unit.functions) {
    if (function.symbol.isExternal)
      functions_[function.symbol.name].push_back(&function);
    if (function.symbol.isExternal && function.body != nullptr && files_.back() == &unit &&
        function.symbol.definition != Definition::Inline && isCalledByLibrary(function.name))
      replacements_.push_back(&function);
    if (function.symbol.isWeak && !function.symbol.aliasOf.empty())
      weaklyAliased_.insert(function.symbol.aliasOf);
  }
}

std::size_t Linker::buildsOf(const TranslationUnit& unit) const {
  const auto found = builds_.find(&unit);
  return found != builds_.end() ? found->second : 1;
}

template <class Entity>
const Entity* Linker::choose(const Entity* named, const Table<Entity>& table) const {
  const Definition own = named->symbol.definition;
  const auto all = table.find(keyOf(named->symbol));
  if (!named->symbol.isExternal || all == table.end() || own >= Definition::Inline)
    return named;
  for (const Definition wanted : {Definition::Strong, Definition::Tentative, Definition::Weak}) {
    std::vector<const Entity*> found;
    for (const Entity* other : all->second)
      if (other->symbol.definition == wanted && mayReplace(*other, *named) &&
          (own == Definition::None || std::ranges::count(files_, other->symbol.unit) > 0))
        found.push_back(other);
    // The home file comes first in the table.
    if (found.size() == 1 ||
        (!found.empty() && (wanted == Definition::Tentative || found[0]->symbol.unit == home_)))
      return found[0];
    if (!found.empty())
      break;
  }
  if (own != Definition::None)
    return named;
  return *std::ranges::find(all->second, Definition::None,
                            [](const Entity* other) { return other->symbol.definition; });
}

template <class Entity>
const Entity* Linker::withoutAliases(const Entity* entity,
                                     std::deque<Entity> TranslationUnit::* entities,
                                     const Table<Entity>& table) const {
  for (std::set<const Entity*> seen;
       !entity->symbol.aliasOf.empty() && seen.insert(entity).second;) {
    const std::deque<Entity>& inFile = entity->symbol.unit->*entities;
    const auto target = std::ranges::find_if(inFile, [&](const Entity& other) {
      return other.symbol.name == entity->symbol.aliasOf && &other != entity;
    });
    if (target != inFile.end())
      entity = target->symbol.definition == Definition::None ? choose(&*target, table) : &*target;
  }
  return entity;
}

const Declaration& Linker::resolve(const Declaration& variable) const {
  return *withoutAliases(choose(&variable, variables_), &TranslationUnit::declarations, variables_);
}

const Function& Linker::resolve(const Function& function) const {
  const Function& found = *choose(&function, functions_);
  return found.symbol.isWeak ? found : defaultOf(found);
}

const Function& Linker::defaultOf(const Function& function) const {
  return *withoutAliases(&function, &TranslationUnit::functions, functions_);
}

bool Linker::hasWeakAlias(const Function& function) const {
  return weaklyAliased_.contains(defaultOf(function).symbol.name);
}

bool Linker::isKept(const Function& function) const {
  return function.symbol.isKept || (function.mayBeHook && function.symbol.isExternal &&
                                    functions_.at(function.symbol.name).size() == 1);
}

bool Linker::hasRival(const Function& function) const {
  return function.symbol.definition == Definition::Inline &&
         std::ranges::any_of(functions_.at(function.symbol.name), [&](const Function* other) {
           return other->symbol.definition == Definition::Strong &&
                  (other->body == nullptr ||
                   other->body->extent.text() != function.body->extent.text());
         });
}

std::vector<const Function*> Linker::contractsOf(const Function& function,
                                                 const Function* named) const {
  std::vector<const Function*> found{&function, named};
  // Without a body, another file's declaration adds what it requires, unless that is a program too.
  const auto binds = [&](const Function* other) {
    return &resolve(*other) == &resolve(function) &&
           (function.body != nullptr ||
            (other->contract && !other->contract->preconditions.empty() &&
             std::ranges::count(files_, other->symbol.unit) > 0));
  };
  if (const auto all = functions_.find(function.symbol.name); all != functions_.end())
    std::ranges::copy_if(all->second, std::back_inserter(found), binds);
  std::set<std::string> texts;
  std::erase_if(found, [&](const Function* other) {
    return other == nullptr || !other->contract || !texts.insert(textOf(*other)).second;
  });
  return found;
}

} // namespace invgen::frontend
