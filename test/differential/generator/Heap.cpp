// Allocations, each of which may fail, and reads of memory that is not there.

#include "Parts.h"

namespace invgen::differential {
namespace {

void fillCells(Draft& draft, const std::string& cells, const std::string& count) {
  draft.line({"for (int j = 0; j < ", count, "; j++) ", cells, "[j] = j + ", draft.number(9), ";"});
}

/// Ends the scope of an allocation, with a value from it left in a variable outside.
void useAndFree(Draft& draft, const std::string& pointer, const Object& result,
                const Object& contents, int depth) {
  writeStatements(draft, draft.dice.below(2), depth - 1);
  draft.line({result.text, " = ", draft.expressions.element(contents).text, ";"});
  draft.probe(contents);
  if (!draft.dice.oneIn(4))
    draft.line({"free(", pointer, ");"});
  draft.close();
  draft.probe(result);
}

void allocateArray(Draft& draft, int depth) {
  const Object result = draft.scalar(draft.cell);
  const std::string name = draft.fresh("h");
  const std::string count = draft.dice.oneIn(2) ? "4" : "(4 + " + draft.index(4) + ")";
  const bool isZeroed = draft.dice.oneIn(2);
  draft.line({draft.cell.name, " *", name, isZeroed ? " = calloc(" : " = malloc(", count,
              isZeroed ? ", " : " * ", "sizeof *", name, ");"});
  draft.open({"if (", name, ")"});
  if (!isZeroed)
    fillCells(draft, name, count);
  const Object cells = draft.add({name, draft.cell, true, 4});
  draft.assign(draft.add({join({name, "[", count, " - 1]"}), draft.cell}));
  useAndFree(draft, name, result, cells, depth);
}

void allocateStruct(Draft& draft, int depth) {
  const Object result = draft.scalar(draft.cell);
  const Record& record = draft.dice.oneIn(3) ? draft.outer : draft.inner;
  const std::string source = draft.dice.oneIn(2) ? draft.instance(record).text : "";
  const std::string name = draft.fresh("h");
  draft.line({record.name, " *", name, source.empty() ? " = calloc(1, " : " = malloc(", "sizeof *",
              name, ");"});
  draft.open({"if (", name, " != 0)"});
  if (!source.empty())
    draft.line({"*", name, " = ", source, ";"});
  draft.add(Instance{"(*" + name + ")", &record});
  const Object cells{name + "->b", draft.cell, true, 4};
  draft.assign(draft.expressions.element(cells));
  useAndFree(draft, name, result, cells, depth);
}

/// Two ways to the payload behind a header: one writes and the other reads.
void allocatePayload(Draft& draft, int depth) {
  const Object result = draft.scalar(draft.cell);
  const std::string& type = draft.cell.name;
  const std::string name = draft.fresh("h");
  const bool isFlexible = draft.dice.oneIn(2);
  draft.line({"struct { long long size; ", isFlexible ? type + " data[]; " : "", "} *", name,
              " = malloc(sizeof *", name, " + 4 * sizeof(", type, "));"});
  draft.open({"if (", name, ")"});
  const std::array ways{join({"((", type, " *)(", name, " + 1))"}),
                        join({"((", type, " *)((char *)", name, " + sizeof *", name, "))"}),
                        isFlexible ? name + "->data" : join({"((", type, " *)&", name, "[1])"})};
  draft.line({name, "->size = 4;"});
  fillCells(draft, draft.dice.pick(ways), name + "->size");
  draft.add({name + "->size", {"long long", "longlong", 8}});
  const Object written = draft.add({draft.dice.pick(ways), draft.cell, true, 4});
  draft.assign(draft.expressions.element(written));
  useAndFree(draft, name, result, {draft.dice.pick(ways), draft.cell, true, 4}, depth);
}

/// A pointer that is kept behind a header.
void allocateSlot(Draft& draft, int depth) {
  const Object result = draft.scalar(draft.cell);
  const Object target = draft.scalar(draft.cell);
  const std::string& type = draft.cell.name;
  const std::string name = draft.fresh("h");
  draft.line({"struct { long size, uses; } *", name, " = malloc(sizeof *", name, " + sizeof(", type,
              " *));"});
  draft.open({"if (", name, ")"});
  draft.line({type, " **", name, "Slot = (", type, " **)(", name, " + 1);"});
  draft.line({"*", name, "Slot = &", target.text, ";"});
  draft.assign(draft.add(
      {.text = "(**" + name + "Slot)", .type = draft.cell, .pointer = "*" + name + "Slot"}));
  useAndFree(draft, name, result, target, depth);
}

std::string fewRounds(Draft& draft) {
  return draft.dice.oneIn(2) ? draft.number(4) : draft.index(4);
}

void linkedList(Draft& draft) {
  const Object sum = draft.define(draft.cell, "0");
  const std::string head = draft.fresh("head");
  const std::string node = draft.fresh("node");
  const std::string counter = draft.fresh("i");
  const bool appends = draft.dice.oneIn(2);
  draft.line(
      {"struct $Node *", head, " = 0", appends ? join({", **", head, "End = &", head}) : "", ";"});
  draft.open(
      {"for (int ", counter, " = 0; ", counter, " < ", fewRounds(draft), "; ", counter, "++)"});
  draft.add({counter, {"int", "int"}, false});
  draft.line({"struct $Node *", node, " = malloc(sizeof *", node, ");"});
  draft.line({"if (!", node, ") break;"});
  draft.line({node, "->value = ", counter, " + ", draft.valueFor(draft.cell), ";"});
  draft.line({node, "->next = ", appends ? "0" : head, ";"});
  draft.line({appends ? join({"*", head, "End = ", node, ", ", head, "End = &", node, "->next;"})
                      : join({head, " = ", node, ";"})});
  draft.close();
  if (draft.dice.oneIn(2)) {
    draft.open(
        {"for (struct $Node *", node, " = ", head, "; ", node, "; ", node, " = ", node, "->next)"});
    draft.assign(draft.add({node + "->value", draft.cell}));
    draft.close();
  }
  draft.open({"while (", head, ")"});
  draft.line({"struct $Node *", node, " = ", head, ";"});
  draft.line({sum.text, " = 2 * ", sum.text, " + ", node, "->value;"});
  draft.line({head, " = ", node, "->next;"});
  draft.line({"free(", node, ");"});
  draft.close();
  draft.probe(sum);
}

/// Two objects from one call of `malloc` live at the same time.
void replaceInLoop(Draft& draft) {
  const Object result = draft.scalar(draft.cell);
  const std::string last = draft.fresh("last");
  const std::string next = draft.fresh("next");
  draft.line({draft.cell.name, " *", last, " = 0;"});
  draft.open({"for (int j = 0; j <= ", fewRounds(draft), "; j++)"});
  draft.line({draft.cell.name, " *", next, " = malloc(sizeof *", next, ");"});
  draft.line({"if (!", next, ") continue;"});
  draft.line({"*", next, " = j + ", draft.valueFor(draft.cell), ";"});
  draft.line({"if (", last, ") ", result.text, " = *", last, ";"});
  draft.line({"free(", last, ");"});
  draft.line({last, " = ", next, ";"});
  draft.close();
  draft.line({"free(", last, ");"});
  draft.probe(result);
}

} // namespace

void writeHeapStatement(Draft& draft, int depth) {
  const std::uint64_t kind = draft.dice.below(6);
  if (kind == 0)
    allocateArray(draft, depth);
  else if (kind == 1)
    allocateStruct(draft, depth);
  else if (kind == 2)
    allocatePayload(draft, depth);
  else if (kind == 3)
    allocateSlot(draft, depth);
  else if (kind == 4)
    linkedList(draft);
  else
    replaceInLoop(draft);
}

// Only whole objects are overrun, and by one element, so that ASan sees each invalid read.
void writeInvalidRead(Draft& draft) {
  const std::string pointer = draft.fresh("p");
  const std::string index = draft.index(4);
  const std::uint64_t kind = draft.dice.below(4);
  if (kind == 0) {
    draft.line({"int ", pointer, "Cells[3] = {1, 2, 3}, *", pointer, " = ", pointer, "Cells;"});
  } else if (kind == 1) {
    draft.line({"int ", pointer, "Cells[4] = {1, 2, 3}, *", pointer, " = ", pointer, "Cells;"});
    const bool jumps = draft.dice.oneIn(2);
    draft.line({jumps ? "while (" : "if (", index, " == 3) { int gone[4] = {4, 5, 6, 7}; ", pointer,
                " = gone; ", jumps ? "break; }" : "}"});
  } else {
    draft.line({"int *", pointer, " = calloc(", kind == 2 ? "3" : "4", ", sizeof(int));"});
    draft.line({"__VERIFIER_assume(", pointer, " != 0);"});
    if (kind == 3)
      draft.line({"if (", index, " == 3) free(", pointer, ");"});
  }
  draft.probe(Object{join({pointer, "[", index, "]"}), {"int", "int"}});
}

} // namespace invgen::differential
