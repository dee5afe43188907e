#include "frontend/Frontend.h"

#include "frontend/Limits.h"
#include "frontend/Translations.h"
#include "frontend/clang/Reader.h"
#include "frontend/link/EntryPoints.h"
#include "frontend/link/Footprint.h"

#include <algorithm>

namespace invgen::frontend {

namespace {

using Severity = Diagnostic::Severity;

bool hasProperties(const Linker& linker, const Function& entry) {
  return !linker.contractsOf(entry).empty() ||
         std::ranges::any_of(footprintOf(linker, entry).functions, [&](const Function* function) {
           return function->body != nullptr &&
                  (function->isAddressTaken || contains(*function->body, [&](const Node& node) {
                     return statesProperty(linker, node) ||
                            (node.kind == Node::Kind::Call && node.function == nullptr);
                   }));
         });
}

void warnUnchecked(Unit& result, const std::string& message, const Extent& extent) {
  if (result.unchecked.insert(extent.place()).second)
    result.diagnostics.push_back({Severity::Warning, message, extent.place(), false, true});
}

/// Every property in the file's code has a verdict, or else a warning.
void accountForProperties(Unit& result, const Linker& linker) {
  std::set<Place> checked;
  for (const Program& program : result.programs)
    for (const Property& property : program.properties)
      checked.insert(property.place);
  const auto warn = [&](const Function& function, const Extent& extent) {
    if (!checked.contains(extent.place()))
      warnUnchecked(result,
                    "this is not checked: no entry point leads to '" + function.name +
                        "'; give it a contract, or name it with --function",
                    extent);
  };
  const std::vector<const Function*> inUse = functionsInUse(linker);
  for (const Function* function : linker.home().definitions) {
    if (function->role != Function::Role::Ordinary ||
        (function->symbol.isWeak && &linker.resolve(*function) != function))
      continue;
    if (function->contract)
      for (const Clause& clause : function->contract->postconditions)
        warn(*function, clause.extent);
    // Nothing can reach a static function of a header that nothing uses.
    if (std::ranges::count(inUse, function) == 0 &&
        (!function->symbol.isExternal || function->symbol.definition == Symbol::Definition::Inline))
      continue;
    walk(*function->body, [&](const Node& node) {
      if (node.annotation == nullptr && statesProperty(linker, node))
        warn(*function, node.extent);
      if (node.annotation != nullptr && node.annotation->assigns)
        warn(*function, node.annotation->assigns->extent);
      if (node.annotation != nullptr)
        for (const Clause& invariant : node.annotation->invariants)
          warn(*function, invariant.extent);
    });
  }
}

/// Outside code that calls a function back need not keep to what that requires or asserts.
void accountForCallbacks(Unit& result, const Linker& linker, const Translation& translation) {
  const auto warn = [&](const Function& function, const Extent& extent) {
    warnUnchecked(result, "this is not checked where outside code calls '" + function.name + "'",
                  extent);
  };
  for (const Function* callback : translation.callbacks) {
    const Function& function = linker.defaultOf(*callback);
    if (!function.isAddressTaken)
      continue;
    if (function.role == Function::Role::Assert || function.role == Function::Role::Fail)
      warn(function, function.extent);
    for (const Function* declaration : linker.contractsOf(function))
      for (const Clause& clause : declaration->contract->preconditions)
        warn(function, clause.extent);
  }
}

Unit translateTree(const Project& project, const TranslationUnit& unit) {
  const Options& options = unit.options;
  Unit result{.diagnostics = unit.diagnostics,
              .headers = unit.headers,
              .unchecked = unit.unchecked,
              .target = unit.target.triple};
  if (result.hasErrors())
    return result;
  const Linker linker(project, unit);
  result.lacksFunction = !options.function.empty() && entryPoints(linker).empty();
  if (result.lacksFunction)
    result.diagnostics.push_back({Severity::Warning,
                                  "this file does not define '" + options.function + "'",
                                  {.file = unit.files.front().name()}});
  const auto add = [&](const Linker& names, Translation translation) {
    accountForCallbacks(result, names, translation);
    if (!translation.simple.properties.empty())
      std::ranges::move(translation.warnings, std::back_inserter(result.diagnostics));
    for (const TranslationUnit* used : translation.literal.units)
      std::ranges::copy_if(used->diagnostics, std::back_inserter(result.diagnostics),
                           &Diagnostic::doubtsBuild);
    result.programs.push_back(std::move(translation.simple));
  };
  forEachTranslation(project, unit, add, [&](const Function& entry, const InputError& error) {
    result.diagnostics.push_back(error.diagnostic());
    // A function with nothing to prove must not hide the verdicts of the others.
    if (!options.addsChecks() && !hasProperties(linker, entry))
      result.diagnostics.back().severity = Severity::Warning;
    return !result.hasErrors();
  });
  // With --function, the user has chosen to leave the others out.
  if (options.function.empty() && !result.hasErrors())
    accountForProperties(result, linker);
  return result;
}

} // namespace

bool Unit::hasErrors() const {
  return std::ranges::count(diagnostics, Severity::Error, &Diagnostic::severity) > 0;
}

void Project::add(const std::string& name, const std::string& text, const Options& options) {
  const auto unit = std::make_shared<TranslationUnit>();
  withLargeStack([&] { *unit = readC(text, name, options); });
  for (Declaration& variable : unit->declarations)
    variable.symbol.unit = unit.get();
  for (Function& function : unit->functions)
    function.symbol.unit = unit.get();
  trees_.push_back(unit);
}

void Project::add(const std::string& path, const Options& options) {
  try {
    add(path, readFile(path, limits::fileBytes), options);
  } catch (const InputError& error) {
    trees_.push_back(
        std::make_shared<TranslationUnit>(TranslationUnit{.diagnostics = {error.diagnostic()}}));
  }
}

Unit Project::translate(std::size_t file) const {
  Unit result;
  withLargeStack([&] { result = translateTree(*this, *trees_.at(file)); });
  if (result.hasErrors())
    result.programs.clear();
  std::vector<Diagnostic>& diagnostics = result.diagnostics;
  std::ranges::sort(diagnostics, [](const Diagnostic& a, const Diagnostic& b) {
    return std::tie(a.place, a) < std::tie(b.place, b);
  });
  diagnostics.erase(std::unique(diagnostics.begin(), diagnostics.end()), diagnostics.end());
  return result;
}

Unit loadFile(const std::string& path, const Options& options) {
  Project project;
  project.add(path, options);
  return project.translate(0);
}

Unit loadSource(const std::string& text, const Options& options, const std::string& name) {
  Project project;
  project.add(name, text, options);
  return project.translate(0);
}

} // namespace invgen::frontend
