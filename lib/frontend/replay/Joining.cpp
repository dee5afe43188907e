#include "frontend/replay/Joining.h"

#include "frontend/replay/Host.h"

#include <fmt/format.h>

#include <algorithm>

namespace invgen::frontend::replay {

Joining::Joining(const Linker& linker, const Lowered& lowered)
    : linker_(&linker), units_(lowered.units.begin(), lowered.units.end()) {
  std::ranges::sort(units_, {}, [&](const TranslationUnit* unit) {
    return std::pair(unit != lowered.entry->symbol.unit, unit->files.front().name());
  });
}

std::string Joining::renamed(const TranslationUnit& unit, const std::string& name) const {
  const std::size_t index = std::ranges::find(units_, &unit) - units_.begin();
  return index > 0 && unit.ownNames.contains(name) ? fmt::format("invgen{}_{}", index, name)
                                                   : hostName(name);
}

bool Joining::isDefined(const Symbol& symbol) const {
  return symbol.definition != Symbol::Definition::None &&
         std::ranges::count(units_, symbol.unit) > 0;
}

template <class Entity>
std::string Joining::link(const Entity& entity) const {
  if (!entity.symbol.isExternal || entity.symbol.name != entity.name)
    return {};
  const Entity& target = linker_->resolve(entity);
  const std::string own = renamed(*entity.symbol.unit, entity.name);
  const std::string name =
      isDefined(target.symbol) ? renamed(*target.symbol.unit, target.name) : entity.name;
  const bool isAlias = !entity.symbol.aliasOf.empty() && target.symbol.unit == entity.symbol.unit;
  return own == name || isAlias ? "" : fmt::format("#pragma redefine_extname {} {}\n", own, name);
}

void Joining::dropReplacedDefinitions(const TranslationUnit& unit, Editor& editor) const {
  for (const Function* function : unit.definitions)
    if (linker_->resolve(*function).symbol.unit != &unit)
      editor.replace(function->body->tokens, [] { return ";"; });
  std::set<std::size_t> starts;
  for (const Declaration& variable : unit.declarations) {
    if (variable.symbol.definition == Symbol::Definition::None ||
        linker_->resolve(variable).symbol.unit == &unit)
      continue;
    if (starts.insert(variable.tokens.begin).second)
      editor.insertBefore(variable.tokens.begin, "extern ");
    if (const std::uint32_t sign = editor.find(variable.tokens.begin, "= ;");
        sign < variable.tokens.end)
      editor.replace({sign, variable.tokens.end}, [] { return ""; });
  }
}

std::string Joining::keptApart(const TranslationUnit& unit, const std::string& code) const {
  std::string before;
  std::string after;
  for (const Function& function : unit.functions)
    before += link(function);
  for (const Declaration& variable : unit.declarations)
    before += link(variable);
  for (const std::string& name : unit.ownNames)
    if (&unit != units_.front()) {
      before += fmt::format("#define {} {}\n", hostName(name), renamed(unit, name));
      after += fmt::format("#undef {}\n", hostName(name));
    }
  return before + code + after;
}

std::string Joining::missingDefinitions() const {
  std::map<std::string, std::string> definitions;
  for (const TranslationUnit* unit : units_) {
    for (const Function& function : unit->functions)
      if (!isDefined(linker_->resolve(function).symbol) && !function.isLibrary &&
          function.role != Function::Role::Exit && !function.name.starts_with("__invgen"))
        definitions[function.symbol.name] = fmt::format(
            "long invgen_stub_{0}(void) __asm__(\"{1}\");\n"
            "long invgen_stub_{0}(void) {{ return {2}0; }}\n",
            function.name, function.symbol.name, function.neverReturns ? "invgen_assume(0), " : "");
    for (const Declaration& variable : unit->declarations)
      if (const Declaration& target = linker_->resolve(variable);
          variable.symbol.isExternal && !isDefined(target.symbol) && !variable.isLibrary)
        definitions[variable.symbol.name] =
            fmt::format("long double invgen_storage_{}[{}] __asm__(\"{}\") = {{0}};\n",
                        variable.name, (target.type->size / 4) + 1024, variable.symbol.name);
  }
  std::string text;
  for (const auto& [name, definition] : definitions)
    text += definition;
  return text;
}

} // namespace invgen::frontend::replay
