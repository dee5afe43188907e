#include "frontend/Dependencies.h"

#include "frontend/clang/Reader.h"
#include "frontend/link/Footprint.h"

namespace invgen::frontend {

std::set<std::size_t> filesUsedBy(const Project& project, std::size_t file) {
  const TranslationUnit& home = *project.trees().at(file);
  if (project.trees().size() == 1 || home.files.empty())
    return {};
  std::set<const TranslationUnit*> used;
  withLargeStack([&] {
    const Linker linker(project, home);
    for (const Function* start : home.definitions) {
      if (!home.options.function.empty() && start->name != home.options.function)
        continue;
      const Footprint footprint = footprintOf(linker, *start);
      for (const Function* function : footprint.functions)
        if (function->body != nullptr)
          used.insert(function->symbol.unit);
      for (const auto* variables : {&footprint.changed, &footprint.read})
        for (const Declaration* variable : *variables)
          if (variable->initialisers)
            used.insert(variable->symbol.unit);
    }
  });
  std::set<std::size_t> files;
  for (std::size_t other = 0; other < project.trees().size(); ++other)
    if (other != file && used.contains(project.trees()[other].get()))
      files.insert(other);
  return files;
}

Unit parsingOf(const Project& project, std::size_t file) {
  const TranslationUnit& tree = *project.trees().at(file);
  return {.diagnostics = tree.diagnostics, .headers = tree.headers, .unchecked = tree.unchecked};
}

} // namespace invgen::frontend
