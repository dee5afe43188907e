#include "frontend/Frontend.h"

#include "frontend/Limits.h"
#include "frontend/clang/Reader.h"
#include "frontend/lower/Contracts.h"

#include <algorithm>

namespace invgen::frontend {

namespace {

using Severity = Diagnostic::Severity;

bool hasProperties(const Function& entry) {
  if (entry.contract)
    return true;
  return std::ranges::any_of(reachableFrom(entry), [](const Function* function) {
    return function->body != nullptr && contains(*function->body, statesProperty);
  });
}

/// False after an error.
bool addProgram(Unit& result, const TranslationUnit& unit, const Function& entry,
                const Options& options) {
  try {
    Lowered lowered = lower(unit, entry, options);
    if (!lowered.program.properties.empty())
      std::ranges::move(lowered.warnings, std::back_inserter(result.diagnostics));
    result.programs.push_back(std::move(lowered.program));
    return true;
  } catch (const InputError& error) {
    // A function with nothing to prove must not hide the verdicts of the others.
    Diagnostic diagnostic = error.diagnostic();
    if (!options.checkOverflow && !hasProperties(entry))
      diagnostic.severity = Severity::Warning;
    return result.diagnostics.emplace_back(std::move(diagnostic)).severity != Severity::Error;
  }
}

void warnOfUnreachedAssertions(Unit& result, const TranslationUnit& unit,
                               const std::vector<const Function*>& entries,
                               const Options& options) {
  std::set<const Function*> reached;
  for (const Function* entry : entries)
    if (!reached.contains(entry))
      for (const Function* function : reachableFrom(*entry))
        reached.insert(function);
  for (const Function* function : unit.definitions) {
    // With --function, the user has chosen to leave the others out.
    if (reached.contains(function) || function->role != Function::Role::Ordinary ||
        !options.function.empty())
      continue;
    walk(*function->body, [&](const Node& node) {
      if (statesProperty(node) && result.unchecked.insert(node.extent.place()).second)
        result.diagnostics.push_back({Severity::Warning,
                                      "this is not checked: no entry point leads to '" +
                                          function->name +
                                          "'; give it a contract, or name it with --function",
                                      node.extent.place()});
    });
  }
}

Unit translateTree(const TranslationUnit& unit) {
  const Options& options = unit.options;
  Unit result{.diagnostics = unit.diagnostics,
              .headers = unit.headers,
              .unchecked = unit.unchecked,
              .target = unit.target.triple};
  if (result.hasErrors())
    return result;
  const std::vector<const Function*> entries = entryPoints(unit, options);
  result.lacksFunction = entries.empty() && !options.function.empty();
  if (result.lacksFunction)
    result.diagnostics.push_back({Severity::Warning,
                                  "this file does not define '" + options.function + "'",
                                  {.file = unit.files.front().name()}});
  for (const Function* entry : entries)
    if (!addProgram(result, unit, *entry, options))
      break;
  warnOfUnreachedAssertions(result, unit, entries, options);
  return result;
}

} // namespace

bool Unit::hasErrors() const {
  return std::ranges::count(diagnostics, Severity::Error, &Diagnostic::severity) > 0;
}

void Project::add(const std::string& name, const std::string& text, const Options& options) {
  withLargeStack(
      [&] { trees_.push_back(std::make_shared<TranslationUnit>(readC(text, name, options))); });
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
  withLargeStack([&] { result = translateTree(*trees_.at(file)); });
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
