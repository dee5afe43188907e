#include "frontend/replay/Writer.h"

#include "frontend/replay/Host.h"
#include "frontend/replay/Runtime.h"

#include <fmt/format.h>

#include <ranges>

namespace invgen::frontend::replay {

namespace {

bool isInPointee(const CellName& cell) {
  return cell.root->type->isPointer() && !cell.path.empty();
}

std::string statement(const std::string& expressions) {
  return expressions.empty() ? "" : "  " + expressions.substr(0, expressions.size() - 2) + ";\n";
}

} // namespace

std::string failureMessage(const Place& place, const std::string& text) {
  return stringLiteral(
      fmt::format("{}:{}:{}: failed: {}", place.file, place.line, place.column, text));
}

Writer::Writer(const TranslationUnit& unit, const Function& entry, const Lowered& lowered,
               PropertyId property, const std::vector<ReplayInput>& run)
    : unit_(&unit), entry_(&entry), lowered_(&lowered),
      property_(&lowered.program.properties.at(property)),
      origin_(&lowered.properties.at(property)), inputs_(lowered, run), editor_(hostTokens(unit)),
      printer_(unit) {}

bool Writer::isTarget(const Node& site) const {
  return origin_->site == &site || origin_->otherSites.contains(&site);
}

std::string Writer::check(const std::string& condition) const {
  return fmt::format("invgen_assert({}, {})", condition,
                     failureMessage(property_->place, property_->text));
}

std::string Writer::settings(const Inputs::Sources& sources) {
  std::string text;
  for (const auto& [cell, value] : sources) {
    const std::string lvalue = cell.root->name + cell.path;
    text += cell.type->isConst && cell.type->bitWidth == 0
                ? fmt::format("*({} *)&{} = {}, ", numberType(*cell.type), lvalue, value)
                : fmt::format("{} = {}, ", lvalue, value);
  }
  return text;
}

std::string Writer::registrations(const Declaration& root, bool ofPointee) const {
  std::string text;
  for (auto entry = inputs_.cells.lower_bound({&root});
       entry != inputs_.cells.end() && entry->first.root == &root; ++entry)
    if (isInPointee(entry->first) == ofPointee)
      text += fmt::format("invgen_cells[{}] = (void *)&{}{}, ", entry->second, root.name,
                          entry->first.path);
  return text;
}

std::string Writer::preamble() const {
  std::string text = fmt::format(
      "// A counterexample that invgen found. Compile it alone, with `cc FILE.c -lm`. It prints\n"
      "// {}\n// and exits with 1. The code under test is at the end, with its macros expanded.\n",
      failureMessage(property_->place, property_->text));
  if (unit_->target.signedOverflowWraps)
    text += "#pragma GCC optimize(\"wrapv\")\n";
  text += fmt::format("\n#define {} 1\n", unit_->featureMacro);
  std::set<std::string> included{"assert.h"};
  for (const std::string& header : unit_->standardHeaders)
    if (included.insert(header).second)
      text += "#include <" + header + ">\n";
  text += basicRuntime;
  if (origin_->clause != nullptr || property_->kind == Property::Kind::CallPrecondition)
    text += numberRuntime;
  return text;
}

/// Its first call saves the cells that an `assigns` does not list, and later calls compare them.
std::string Writer::watchFunction() {
  if (origin_->assigns == nullptr)
    return {};
  std::string text = "\nstatic int invgen_watching;\nstatic void invgen_watch(void) {\n";
  for (const CellName& cell : origin_->unlisted)
    text += fmt::format("  if ({0}) {{\n    static {1} before;\n    {1} now = *({1} *){0};\n"
                        "    if (!invgen_watching) before = now;\n    {2};\n  }}\n",
                        inputs_.addressOf(cell),
                        cell.type->isPointer() ? "__UINTPTR_TYPE__" : numberType(*cell.type),
                        check("now == before || (now != now && before != before)"));
  return text + "  invgen_watching = 1;\n}\n";
}

/// Assembler names define what the file only declares, whatever its type.
std::string Writer::missingDefinitions() const {
  std::string text;
  for (const Function& function : unit_->functions)
    if (function.body == nullptr && !function.isLibrary && !function.isAlias &&
        function.role != Function::Role::Exit && !function.name.starts_with("__invgen"))
      text += fmt::format("long invgen_stub_{0}(void) __asm__(\"{0}\");\n"
                          "long invgen_stub_{0}(void) {{ return {1}0; }}\n",
                          function.name, function.neverReturns ? "invgen_assume(0), " : "");
  for (const Declaration& variable : unit_->declarations)
    if (variable.isExternal && !variable.initialisers && !variable.isLibrary)
      text += fmt::format("long double invgen_storage_{0}[{1}] __asm__(\"{0}\") = {{0}};\n",
                          variable.name, variable.type->size / 4 + 1024);
  return text;
}

std::string Writer::parameters(std::vector<std::string>& names) {
  std::string text;
  for (const Declaration* parameter : entry_->parameters) {
    const std::string& name = names.emplace_back(
        parameter->name.empty() ? fmt::format("invgen_unnamed{}", names.size()) : parameter->name);
    const std::string type = hostType(*unit_, *parameter->type);
    std::string value = "{0}";
    // The margins are for a pointer that begins before this one, and overlaps it.
    if (const auto pointee = lowered_->pointees.find(parameter);
        pointee != lowered_->pointees.end())
      value = fmt::format("({})__builtin_calloc({}, sizeof *{}) + {}", type, pointee->second + 256,
                          name, 128);
    else if (entry_->name == "main" && parameter->type->isPointer())
      value = "(void *)(char *[]){\"replay\", 0}";
    text += fmt::format("  {} {} = {};\n", type, name, value);
    if (!parameter->name.empty())
      text += statement(settings(inputs_.atEntry[parameter]) + registrations(*parameter, true));
  }
  // An alias names a parameter that was bound before, as that was until it got its own alias.
  std::set<const Declaration*> moved;
  for (const CellName& alias : inputs_.aliases | std::views::reverse)
    if (moved.insert(alias.root).second && !alias.root->name.empty())
      text += fmt::format("  {} = (void *)({});\n", alias.root->name,
                          alias.path == "NULL" ? "0" : alias.path);
  return text;
}

std::string Writer::driver() {
  std::string text = fmt::format("\nint main(void) {{\n  __auto_type invgen_entry = {};\n",
                                 hostName(entry_->name));
  for (const Declaration& variable : unit_->declarations)
    if (variable.storage == Declaration::Storage::Global)
      text += statement(settings(inputs_.atEntry[&variable]) + registrations(variable, false));
  std::vector<std::string> names;
  text += parameters(names);
  std::string test;
  if (origin_->site == nullptr && origin_->clause != nullptr) {
    test = "  " + check(printer_.condition(*origin_->clause)) + ";\n";
    text += printer_.captures.empty() ? "" : "  " + printer_.captures + "\n";
  } else if (origin_->site == nullptr) {
    text += test = "  invgen_watch();\n";
  }
  const bool hasResult = entry_->result->kind != CType::Kind::Void;
  return text + fmt::format("  {}invgen_entry({});\n{}  invgen_assume(0);\n}}\n",
                            hasResult ? "__auto_type invgen_result = " : "", fmt::join(names, ", "),
                            test);
}

std::string Writer::write() {
  // It adds cells, which the code must then register.
  const std::string watch = watchFunction();
  instrumentJumps();
  for (const Function* function : unit_->definitions)
    instrument(*function);
  const std::string code = editor_.renderAll();
  return fmt::format("{}{}{}\n// The code under test.\n\n{}\n{}{}", preamble(),
                     inputs_.definitions(), watch, code, missingDefinitions(), driver());
}

} // namespace invgen::frontend::replay
