#include "frontend/link/Module.h"

#include "frontend/link/Footprint.h"

#include <algorithm>
#include <utility>

namespace invgen::frontend {
namespace {

bool mayInterrupt(const Linker& linker, const Function& function) {
  return function.isAddressTaken || linker.isKept(function);
}

bool isPublic(const Linker& linker, const Function& function) {
  return function.body != nullptr &&
         (function.symbol.isExternal || mayInterrupt(linker, function) ||
          std::ranges::any_of(function.symbol.unit->functions, [&](const Function& other) {
            return other.symbol.aliasOf == function.symbol.name;
          }));
}

using Variables = std::set<const Declaration*>;

/// The variables of a file that only its own functions can come to.
Variables privateVariablesOf(const TranslationUnit& unit) {
  Variables own;
  std::vector<const Declaration*> reachable;
  for (const Declaration& variable : unit.declarations) {
    if (!variable.isStatic() || !variable.initialisers)
      continue;
    const auto isAlias = [&](const Declaration& other) {
      return !other.symbol.aliasOf.empty() && other.symbol.aliasOf == variable.symbol.name;
    };
    if (variable.symbol.isExternal || variable.symbol.isKept || variable.isLibrary ||
        variable.name.empty() || std::ranges::any_of(unit.declarations, isAlias))
      reachable.push_back(&variable);
    else if (!definesMain(unit))
      own.insert(&variable);
  }
  for (std::size_t next = 0; next < reachable.size(); ++next)
    for (const Initialiser& initialiser : *reachable[next]->initialisers)
      if (initialiser.value != nullptr)
        walk(*initialiser.value, [&](const Node& node) {
          if (own.erase(node.declaration) > 0)
            reachable.push_back(node.declaration);
        });
  std::erase_if(own,
                [](const Declaration* variable) { return variable->type->innermost().isConst; });
  return own;
}

class Privacy {
public:
  bool operator()(const Declaration& variable) {
    const auto [own, isNew] = byUnit_.try_emplace(variable.symbol.unit);
    if (isNew)
      own->second = privateVariablesOf(*variable.symbol.unit);
    return own->second.contains(&variable);
  }

private:
  std::map<const TranslationUnit*, Variables> byUnit_;
};

/// A public function, and the private variables that it uses.
struct User {
  const Function* function;
  Variables uses;
  /// One that holds a pointer may lead to another.
  Variables changes;
  std::vector<const Declaration*> shared;
  bool usesPointers = false;

  User(const Linker& linker, const Function& own, Privacy& isPrivate) : function(&own) {
    const Footprint footprint = footprintOf(linker, own);
    usesPointers = footprint.usesPointers;
    for (const auto* variables : {&footprint.changed, &footprint.read})
      for (const Declaration* variable : *variables) {
        if (!isPrivate(*variable)) {
          if (!variable->type->innermost().isConst)
            shared.push_back(variable);
          continue;
        }
        uses.insert(variable);
        if (variables == &footprint.changed || holdsPointers(*variable->type))
          changes.insert(variable);
      }
  }
};

bool meet(const Variables& some, const Variables& others) {
  return std::ranges::any_of(some, [&](const Declaration* one) { return others.contains(one); });
}

} // namespace

Module moduleOf(const Linker& linker, const Function& entry) {
  if (definesMain(linker.home()) || linker.home().options.isVersion1 || !isPublic(linker, entry))
    return {};
  Privacy isPrivate;
  Module module{User(linker, entry, isPrivate).uses};
  std::map<const TranslationUnit*, std::vector<User>> users;
  for (std::size_t count = 0;
       std::exchange(count, module.variables.size()) < module.variables.size();)
    for (const Declaration* variable : std::set(module.variables)) {
      const auto [own, isNew] = users.try_emplace(variable->symbol.unit);
      for (const Function* function : variable->symbol.unit->definitions)
        if (isNew && isPublic(linker, *function))
          own->second.emplace_back(linker, *function, isPrivate);
      for (const User& user : own->second)
        if (user.changes.contains(variable))
          module.variables.insert(user.uses.begin(), user.uses.end());
    }
  std::vector<const User*> all;
  for (const TranslationUnit* unit : linker.files())
    for (const User& user : users[unit])
      all.push_back(&user);
  for (const User* user : all) {
    if (meet(user->changes, module.variables)) {
      module.callers.push_back(user->function);
      module.usesPointers |= user->usesPointers;
      for (const Declaration* variable : user->shared)
        if (std::ranges::count(module.shared, variable) == 0)
          module.shared.push_back(variable);
    }
    for (const User* other : all)
      for (const Declaration* variable : user->changes)
        if (other != user && other->uses.contains(variable) &&
            (mayInterrupt(linker, *user->function) || mayInterrupt(linker, *other->function)))
          module.interrupted.insert(variable);
  }
  return module;
}

} // namespace invgen::frontend
