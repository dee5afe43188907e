#include "frontend/link/EntryPoints.h"

#include "frontend/link/Footprint.h"

#include <algorithm>

namespace invgen::frontend {

namespace {

bool isInHeader(const Function& function) {
  const SourceFile* file = function.extent.file;
  return file != &function.symbol.unit->files.front() && !file->name().ends_with(".c");
}

} // namespace

std::vector<const Function*> functionsInUse(const Linker& linker) {
  const TranslationUnit& home = linker.home();
  std::set<const Function*> used;
  const std::function<void(const Function&)> use = [&](const Function& function) {
    if (used.insert(&function).second && function.body != nullptr)
      walk(*function.body, [&](const Node& node) {
        if (node.function != nullptr)
          use(*node.function);
      });
  };
  for (const Function* function : home.definitions)
    if (!isInHeader(*function) || function->isAddressTaken || linker.isKept(*function) ||
        function->name == "main")
      use(*function);
  std::vector<const Function*> found = home.definitions;
  std::erase_if(found, [&](const Function* function) { return !used.contains(function); });
  return found;
}

std::vector<const Function*> entryPoints(const Linker& linker) {
  const TranslationUnit& home = linker.home();
  const std::string& only = home.options.function;
  std::vector<const Function*> entries = only.empty() ? functionsInUse(linker) : home.definitions;
  std::set<const Function*> called;
  for (const Function* function : entries)
    walk(*function->body, [&](const Node& node) {
      if (node.kind == Node::Kind::Call && node.function != function)
        called.insert(node.function);
    });
  const bool hasMain = definesMain(home);
  std::erase_if(entries, [&](const Function* function) {
    if (!only.empty())
      return function->name != only;
    // A weak definition that another file replaces never runs.
    if (function->role != Function::Role::Ordinary ||
        (function->symbol.isWeak && &linker.resolve(*function) != function))
      return true;
    return function->name != "main" && !linker.isKept(*function) &&
           linker.contractsOf(*function).empty() && !hasPaperPrecondition(*function) &&
           (hasMain || called.contains(function));
  });
  return entries;
}

bool isLeftToMain(const Linker& linker, const Function& entry, const Function& function) {
  const std::vector<const Function*>& around = function.symbol.unit->definitions;
  if (function.symbol.unit == &linker.home() || definesMain(linker.home()) ||
      function.symbol.unit->options.isOnlyLinked || !linker.home().options.function.empty() ||
      entry.isAddressTaken || linker.isKept(entry) || !linker.contractsOf(entry).empty() ||
      hasPaperPrecondition(entry))
    return false;
  const auto main = std::ranges::find(around, "main", &Function::name);
  if (main == around.end())
    return false;
  const Footprint own = footprintOf(linker, entry);
  return (!own.callsOutside && std::ranges::count(own.functions, &function) == 0) ||
         std::ranges::count(footprintOf(linker, **main).functions, &entry) > 0;
}

} // namespace invgen::frontend
