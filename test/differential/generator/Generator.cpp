// The outline of a random program: its features, types, globals, files and `main`.

#include "Generator.h"

#include "Parts.h"

#include <algorithm>

namespace invgen::differential {
namespace {

/// Few in each program, so that it stays small and a mismatch points at its cause.
std::set<Feature> chooseFeatures(engines::Dice& dice) {
  constexpr std::array common{
      Feature::Pointers, Feature::Pointers,  Feature::Pointers,  Feature::Unions, Feature::Bytes,
      Feature::Heap,     Feature::Callbacks, Feature::Recursion, Feature::Files,  Feature::Arrays};
  std::set<Feature> features;
  for (std::uint64_t count = dice.oneIn(5) ? 0 : dice.scale(3); count > 0; --count)
    features.insert(dice.pick(common));
  if (dice.oneIn(30))
    features.insert(Feature::InvalidReads);
  else if (dice.oneIn(30))
    features = {Feature::DeepRecursion, Feature::Recursion,
                dice.oneIn(2) ? Feature::Callbacks : dice.pick(common)};
  return features;
}

/// The fields come in any order, for many layouts. Both structs have an `x` and a `b`.
void chooseRecords(Draft& draft) {
  draft.inner = {"struct $Inner",
                 {{"x", draft.cell}, {"b", draft.cell, 4}, {"y", draft.expressions.type()}}};
  if (draft.dice.oneIn(2)) {
    draft.inner.fields.push_back({"flags", {"unsigned", "uint", 4, false, false}, 0, 3});
    draft.inner.fields.push_back(
        {"level", {"int", "int"}, 0, static_cast<unsigned>(2 + draft.dice.below(20))});
  }
  draft.outer = {"struct $Outer",
                 {{"x", draft.cell},
                  {"b", draft.cell, 4},
                  {"c", draft.expressions.type(), 2},
                  {.name = "in", .record = &draft.inner},
                  {.name = "rows", .length = 2, .record = &draft.inner}}};
  for (std::vector<Field>* fields : {&draft.inner.fields, &draft.outer.fields})
    for (std::size_t i = 1; i < fields->size(); ++i)
      std::swap((*fields)[i], (*fields)[draft.dice.below(i + 1)]);
  // With a neighbour of its own type, the end of one array is also the start of another.
  std::vector<Field>& fields = (draft.dice.oneIn(3) ? draft.outer : draft.inner).fields;
  fields.insert(std::ranges::find(fields, "b", &Field::name), {"a", draft.cell, 4});
}

/// What a header would give each file.
void declareTypes(Draft& draft) {
  draft.line({"enum $Level { $Low = -2, $Middle, $High = 7 };"});
  if (draft.program.features.empty())
    return;
  for (const Record* record : {&draft.inner, &draft.outer}) {
    std::string fields;
    for (const Field& field : record->fields)
      fields += join({field.record != nullptr ? field.record->name : field.type.name, " ",
                      field.name, field.length > 0 ? "[" + std::to_string(field.length) + "]" : "",
                      field.bits > 0 ? " : " + std::to_string(field.bits) : "", "; "});
    draft.line({record->name, " { ", fields, "};"});
  }
  draft.line({"struct $Span { int count; ", draft.cell.name, " *at; };"});
  if (draft.has(Feature::Pointers))
    draft.line({"struct $Large { ", draft.cell.name, " x; short data[1100]; };"});
  if (draft.has(Feature::Heap))
    draft.line({"struct $Node { ", draft.cell.name, " value; struct $Node *next; };"});
  if (draft.has(Feature::Unions))
    draft.line({"union $Word { unsigned long long all; unsigned halves[2]; unsigned char bytes[8]; "
                "struct { short low; unsigned short middle; int high; } parts; };"});
  if (draft.has(Feature::Callbacks))
    draft.line({"typedef int $Handler(void *, int);"});
}

/// Defines something in one file, declares it in the others, and leaves it to the caller to bring
/// it into scope.
void defineGlobal(Draft& draft, const std::string& declarator, const std::string& rest) {
  const std::size_t home = draft.dice.below(draft.program.files.size());
  for (draft.file = 0; draft.file < draft.program.files.size(); ++draft.file)
    draft.line({draft.file == home ? declarator + rest : "extern " + declarator + ";"});
}

void defineGlobals(Draft& draft) {
  engines::Dice& dice = draft.dice;
  const std::string& cell = draft.cell.name;
  defineGlobal(draft, cell + " $total", dice.oneIn(2) ? ";" : " = 3;");
  draft.add({"$total", draft.cell});
  if (dice.oneIn(3)) {
    defineGlobal(
        draft, "const int $table[4]",
        join({" = {", draft.number(9), ", -", draft.number(9), ", ", draft.number(300), "};"}));
    draft.add({"$table", {"int", "int"}, false, 4});
  }
  if (dice.oneIn(3)) {
    defineGlobal(draft, draft.inner.name + " $state",
                 " = " + draft.initialiser(draft.inner, true) + ";");
    draft.add(Instance{"$state", &draft.inner});
    if (draft.has(Feature::Pointers) || draft.has(Feature::Files)) {
      defineGlobal(draft, cell + " *$cursor", " = $state.b + " + draft.number(3) + ";");
      draft.add({.text = "(*$cursor)", .type = draft.cell, .pointer = "$cursor"});
    }
  }
  if (draft.has(Feature::Callbacks)) {
    defineGlobal(draft, "$Handler *$hook", ";");
    defineGlobal(draft, "int $repeat($Handler *handler, void *context, int times)",
                 " { int last = 0; while (times-- > 0) last = handler(context, times); "
                 "return last; }");
  }
  if (draft.has(Feature::Callbacks) && draft.has(Feature::Recursion)) {
    // Only a call through a pointer changes this count.
    defineGlobal(draft, "int $ticks", ";");
    defineGlobal(draft, "int $tick(void *context, int u)",
                 " { *(" + cell + " *)context = u; return ++$ticks; }");
  }
}

/// A file's functions may call those of the files that were written before it.
void defineFunctions(Draft& draft) {
  engines::Dice& dice = draft.dice;
  std::erase_if(draft.functions, [](const Function& each) { return each.prototype.empty(); });
  for (const Function& function : draft.functions)
    draft.line({function.prototype});
  const bool isAlone = !draft.has(Feature::Files);
  if (!isAlone)
    writeNamesake(draft);
  if (draft.has(Feature::Pointers) && dice.oneIn(2))
    writePointerFunction(draft);
  if (draft.has(Feature::Callbacks) && (draft.file == 0 || dice.oneIn(2)))
    writeCallbacks(draft);
  if (draft.has(Feature::Recursion) && draft.file + 1 == draft.program.files.size())
    writeRecursion(draft);
  if (draft.file != 0 || (isAlone && dice.oneIn(4)))
    writeScalarFunction(draft);
}

void defineMain(Draft& draft) {
  engines::Dice& dice = draft.dice;
  const std::set<Feature>& features = draft.program.features;
  draft.open({"int $main(void)"});
  for (std::uint64_t count = 1 + dice.scale(features.empty() ? 4 : 2); count > 0; --count)
    writeDeclaration(draft);
  writeStatements(draft, dice.below(2), 1);
  for (const Feature feature : features)
    for (std::uint64_t count = feature == Feature::Pointers ? dice.scale(3) : 1; count > 0; --count)
      writeFeature(draft, feature, 1);
  writeFirstCalls(draft);
  if (features.empty()) {
    for (std::uint64_t count = dice.scale(2); count > 0 && !dice.oneIn(8); --count)
      writeLoop(draft, dice.oneIn(3) ? 2 : 1);
    writeStatements(draft, dice.below(2), 1);
    draft.probe();
  } else if (dice.oneIn(2)) {
    writeLoop(draft, 1);
  }
  draft.probe();
  draft.line({"return 0;"});
  draft.close();
}

} // namespace

RandomProgram generate(std::uint64_t seed) {
  Draft draft(seed);
  draft.program.features = chooseFeatures(draft.dice);
  const std::size_t files = draft.has(Feature::Files) ? 1 + draft.dice.scale(2) : 1;
  draft.program.files.resize(files);
  chooseRecords(draft);
  for (draft.file = 0; draft.file < files; ++draft.file)
    declareTypes(draft);
  if (!draft.program.features.empty())
    defineGlobals(draft);
  const std::size_t globals = draft.expressions.scope.size();
  for (std::size_t left = files; left > 0; --left) {
    draft.file = left - 1;
    draft.expressions.scope.resize(globals);
    defineFunctions(draft);
  }
  defineMain(draft);
  return std::move(draft.program);
}

} // namespace invgen::differential
