#include "frontend/replay/Writer.h"

#include "frontend/lower/Pointees.h"
#include "frontend/replay/Host.h"
#include "frontend/syntax/Bindings.h"

#include <fmt/format.h>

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

Writer::Writer(const Linker& linker, const Lowered& lowered, PropertyId property,
               const std::vector<ReplayInput>& run, std::optional<std::uint8_t> fill)
    : linker_(&linker), joining_(linker, lowered), unit_(lowered.entry->symbol.unit),
      entry_(lowered.entry), lowered_(&lowered),
      property_(&lowered.program.properties.at(property)),
      origin_(&lowered.properties.at(property)), inputs_(lowered, run), fill_(fill), editor_({}),
      printer_(*unit_) {}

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

std::string Writer::preamble(const std::string& code) const {
  std::string text = fmt::format(
      "// A counterexample that invgen found. Compile it alone, with `cc {}FILE.c -lm`. It prints\n"
      "// {}\n// and exits with 1. The code under test is at the end, with its macros expanded.\n",
      needsSanitiser() ? "-fsanitize=address " : "",
      failureMessage(property_->place, property_->text));
  if (unit_->target.signedOverflowWraps)
    text += "#pragma GCC optimize(\"wrapv\")\n";
  text += fmt::format("\n#define {} 1\n", unit_->featureMacro);
  std::set<std::string> included{"assert.h"};
  for (const TranslationUnit* unit : joining_.units())
    for (const std::string& header : unit->standardHeaders)
      if (included.insert(header).second)
        text += "#include <" + header + ">\n";
  text += basicRuntime;
  if (needsSanitiser())
    text += sanitiserRuntime();
  if (std::ranges::any_of(std::array{"__builtin_arm_", "invgen_primask", "__c11_atomic_", "_Value"},
                          [&](const char* word) { return code.find(word) != std::string::npos; }))
    text += intrinsicRuntime;
  if (origin_->clause != nullptr || property_->kind == Property::Kind::CallPrecondition ||
      (needsSanitiser() && !linker_->contractsOf(*entry_).empty()))
    text += std::string(numberRuntime).append(binderRuntime);
  if (origin_->clause != nullptr && contains(*origin_->clause->condition, [](const Node& node) {
        return node.kind == Node::Kind::Old && !hasFixedPlace(node);
      }))
    text += momentRuntime;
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

std::string Writer::parameters(std::vector<std::string>& names) {
  std::string text;
  for (const Declaration* parameter : entry_->parameters) {
    const std::string& name = names.emplace_back(
        parameter->name.empty() ? fmt::format("invgen_unnamed{}", names.size()) : parameter->name);
    const std::string type = hostType(*unit_, *parameter->type);
    std::string value = "{0}";
    // The margins are for a pointer that begins before this one, and overlaps it.
    if (entry_->name != "main" && hasPointee(*parameter))
      value = fmt::format("({})__builtin_calloc({}, sizeof *{}) + {}", type,
                          pointeeLength(unit_->options, *parameter->type->element), name,
                          pointeeMargin);
    else if (entry_->name == "main" && parameter->type->isPointer())
      value = "(void *)(char *[]){\"replay\", 0}";
    text += fmt::format("  {} {} = {};\n", type, name, value);
    if (needsSanitiser() && entry_->name != "main" && hasPointee(*parameter))
      text += fmt::format("  {0} invgen_own_{1} = {1};\n", type, name);
    if (!parameter->name.empty() && !parameter->type->isPointer())
      text += statement(settings(inputs_.atEntry[parameter]));
  }
  for (const CellName& alias : inputs_.aliases)
    if (!alias.root->name.empty())
      text += fmt::format("  {} = (void *)({});\n", alias.root->name, alias.path);
  for (const Declaration* pointer : pointersInOrder(*entry_)) {
    const std::string cells =
        statement(settings(inputs_.atEntry[pointer]) + registrations(*pointer, true));
    if (pointer->name.empty() || cells.empty())
      continue;
    for (const std::string& device : inputs_.devices)
      text += fmt::format("  if ((unsigned long){} + 4096 - {}UL > 8192)\n", pointer->name, device);
    text += "  " + cells;
  }
  return text;
}

std::string Writer::history() {
  std::string text;
  for (const Function* function : lowered_->module.callers) {
    const auto isCalled = inputs_.callers.find(function->body);
    if (isCalled == inputs_.callers.end())
      continue;
    std::vector<std::string> values;
    for (const Declaration* parameter : function->parameters)
      values.push_back(inputs_.arguments.contains(parameter) ? inputs_.arguments.at(parameter)
                       : parameter->type->isScalar()
                           ? "0"
                           : fmt::format("({}){{0}}", hostType(*unit_, *parameter->type)));
    const bool isOwn = function->symbol.unit == unit_;
    const std::string name =
        isOwn ? hostName(function->name) : joining_.renamed(*function->symbol.unit, function->name);
    text +=
        fmt::format("    if ({}) {}({}); else\n", isCalled->second, name, fmt::join(values, ", "));
  }
  return text.empty() ? text : "  for (;;)\n" + text + "    break;\n";
}

std::string Writer::driver() {
  std::string text = fmt::format("\nint main(void) {{\n  __auto_type invgen_entry = {};\n",
                                 hostName(entry_->name));
  for (std::size_t index = 0; index < joining_.units().size(); ++index)
    text += fmt::format("  invgen_start{}();\n", index);
  text += history();
  for (const Function* declaration : linker_->contractsOf(*entry_))
    for (std::size_t i = 0; i < declaration->parameters.size(); ++i)
      printer_.names[declaration->parameters[i]] = entry_->parameters[i]->name;
  std::vector<std::string> names;
  text += parameters(names);
  if (needsSanitiser())
    text += confinement();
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

std::string Writer::codeOf(const TranslationUnit& unit, std::size_t index) {
  unit_ = &unit;
  editor_ = Editor(hostTokens(unit));
  printer_ = ClausePrinter(unit);
  joining_.dropReplacedDefinitions(unit, editor_);
  instrumentJumps();
  for (const Function* function : unit.definitions)
    instrument(*function);
  std::string text = editor_.renderAll();
  text += fmt::format("\nstatic void invgen_start{}(void) {{\n", index);
  for (const Declaration& variable : unit.declarations)
    if (variable.storage == Declaration::Storage::Global)
      text += statement(settings(inputs_.atEntry[&variable]) + registrations(variable, false));
  return joining_.keptApart(unit, text + "}\n");
}

std::string Writer::write() {
  // It adds cells, which the code must then register.
  const std::string watch = watchFunction();
  std::string code;
  // The entry point's file comes last, and keeps its names for the driver.
  for (std::size_t index = joining_.units().size(); index-- > 0;)
    code += codeOf(*joining_.units()[index], index);
  printer_ = ClausePrinter(*unit_);
  return fmt::format("{}{}{}\n// The code under test.\n\n{}\n{}{}", preamble(code),
                     inputs_.definitions(), watch, code, joining_.missingDefinitions(), driver());
}

} // namespace invgen::frontend::replay
