// Declarations of scalars, and control flow.

#include "Parts.h"

#include <utility>

namespace invgen::differential {
namespace {

void block(Draft& draft, Draft::Parts head, int depth) {
  draft.open(head);
  writeStatements(draft, draft.dice.scale(2), depth - 1);
  draft.close();
}

void selection(Draft& draft, int depth) {
  draft.open({"switch (", draft.expressions.value(false, 1), " % 4)"});
  for (const char* label : {"case 0:", "case 1: case -1:", "default:", "case 3:"}) {
    if (draft.dice.oneIn(4))
      continue;
    block(draft, {label}, depth);
    if (!draft.dice.oneIn(3))
      draft.line({"break;"});
  }
  draft.close();
}

void jumpOver(Draft& draft, int depth) {
  const std::string label = draft.fresh("skip");
  draft.line({"if (", choice(draft), ") goto ", label, ";"});
  block(draft, {}, depth);
  draft.line({label, ":;"});
}

void statement(Draft& draft, int depth) {
  engines::Dice& dice = draft.dice;
  const std::set<Feature>& features = draft.program.features;
  if (!features.empty() && draft.spareFeatures > 0 && dice.oneIn(4)) {
    --draft.spareFeatures;
    writeFeature(draft, dice.pick(std::vector(features.begin(), features.end())), depth);
    return;
  }
  const std::uint64_t kind = dice.below(depth > 0 ? 20 : 12);
  if (kind == 0) {
    draft.probe();
  } else if (kind == 1) {
    writeDeclaration(draft);
  } else if (kind == 2 && !draft.functions.empty()) {
    dice.pick(draft.functions).call();
  } else if (kind == 3 && draft.loops > 0) {
    draft.line({"if (", choice(draft), dice.oneIn(2) ? ") break;" : ") continue;"});
  } else if (kind < 12) {
    draft.assign(draft.expressions.target());
  } else if (kind < 17) {
    block(draft, {"if (", choice(draft), ")"}, depth);
    if (dice.oneIn(2))
      block(draft, {"else"}, depth);
  } else if (kind == 17) {
    selection(draft, depth);
  } else if (kind == 18 || draft.loops > 1) {
    jumpOver(draft, depth);
  } else {
    writeLoop(draft, depth - 1);
  }
}

} // namespace

void writeStatements(Draft& draft, std::uint64_t count, int depth) {
  for (; count > 0; --count)
    statement(draft, depth);
}

void writeFeature(Draft& draft, Feature feature, int depth) {
  if (feature == Feature::Pointers)
    writePointerStatement(draft, depth);
  else if (feature == Feature::Unions)
    writeUnionStatement(draft);
  else if (feature == Feature::Bytes)
    writeByteStatement(draft);
  else if (feature == Feature::Heap)
    writeHeapStatement(draft, depth);
  else if (feature == Feature::Arrays)
    writeArrayStatement(draft);
  else if (feature == Feature::InvalidReads && draft.dice.oneIn(3))
    writeOverrun(draft);
  else if (feature == Feature::InvalidReads)
    writeInvalidRead(draft);
}

void writeDeclaration(Draft& draft) {
  engines::Dice& dice = draft.dice;
  if (draft.style.allTypes && dice.oneIn(12)) {
    const std::string name = draft.fresh("v");
    draft.line({"enum $Level ", name, " = $Middle;"});
    draft.add({.text = name, .type = {"int", "int"}, .addressable = false});
    return;
  }
  const CType type = draft.expressions.type();
  const std::string input = "__VERIFIER_nondet_" + type.suffix + "()";
  if (dice.oneIn(2)) {
    draft.define(type, draft.expressions.value(type.isFloat, 1));
  } else if (dice.oneIn(6) || type.name == "_Bool") {
    draft.define(type, input);
  } else {
    const std::string low = type.isSigned && dice.oneIn(2) ? "-" + draft.number(50) : "0";
    const std::string high = draft.number(dice.oneIn(4) ? 120 : 10);
    draft.line({"HINT(", low, ", ", high, ");"});
    const std::string name = draft.define(type, input).text;
    draft.line({"__VERIFIER_assume(", low, " <= ", name, " && ", name, " <= ", high, ");"});
  }
}

std::string choice(Draft& draft) {
  Expressions& expressions = draft.expressions;
  switch (draft.dice.below(8)) {
  case 0:
    return "__VERIFIER_nondet_bool()";
  case 1:
    return expressions.condition(1) + " && __VERIFIER_nondet_int()";
  case 2:
    return join({expressions.condition(0), " || ", expressions.target().text, "++ > 1"});
  default:
    return expressions.condition(1);
  }
}

void writeLoop(Draft& draft, int depth) {
  engines::Dice& dice = draft.dice;
  const std::string counter = draft.fresh("i");
  std::string bound = draft.number(depth > 1 || draft.loops > 0 ? 6 : 60);
  const Object& other = dice.pick(draft.expressions.scope);
  if (other.length == 0 && dice.oneIn(3))
    bound += " && " + counter + " < " + other.text;
  const std::uint64_t form = dice.below(7);
  if (form != 0)
    draft.line({"int ", counter, " = 0;"});
  if (form == 0 || form == 1)
    draft.open({"for (", form == 0 ? "int " : "", counter, " = 0; ", counter, " < ", bound, "; ++",
                counter, ")"});
  else if (form == 2)
    draft.open({"while (", counter, "++ < ", bound, ")"});
  else if (form == 3)
    draft.open({"do"});
  else if (form == 4)
    draft.open({counter, "again:"});
  else
    draft.open({"for (; __VERIFIER_nondet_bool(); ", counter, "++)"});
  draft.add({counter, {"int", "int"}, false});
  const int outer = std::exchange(draft.loops, form == 4 ? draft.loops : draft.loops + 1);
  const std::uint64_t count = dice.scale(4);
  writeStatements(draft, count, depth - (dice.oneIn(2) ? 1 : 0));
  if (dice.oneIn(2))
    draft.probe();
  draft.loops = outer;
  const std::string test = "(++" + counter + " < " + bound + ")";
  draft.close(form == 3   ? " while " + test + ";"
              : form == 4 ? " if " + test + " goto " + counter + "again;"
                          : "");
  if (form != 0)
    draft.add({counter, {"int", "int"}, false});
}

} // namespace invgen::differential
