// Loops over arrays whose length is an input. Each array is used in a block of its own, so that no
// jump enters the scope of a variable-length one.

#include "Parts.h"

namespace invgen::differential {
namespace {

struct Row {
  std::string name;
  std::string length;
  CType type;
  bool isAllocated = false;

  [[nodiscard]] std::string at(const std::string& index) const { return name + "[" + index + "]"; }
};

std::string inputBetween(Draft& draft, const std::string& low, const std::string& high) {
  std::string name = draft.fresh("n");
  draft.line({"HINT(", low, ", ", high, ");"});
  draft.line({"int ", name, " = __VERIFIER_nondet_int();"});
  draft.line({"__VERIFIER_assume(", low, " <= ", name, " && ", name, " <= ", high, ");"});
  return name;
}

Row declareRow(Draft& draft, const std::string& length, const CType& type) {
  Row row{draft.fresh("a"), length, type, draft.dice.oneIn(2)};
  if (row.isAllocated) {
    draft.line({type.name, " *", row.name, " = malloc(", length, " * sizeof *", row.name, ");"});
    draft.line({"__VERIFIER_assume(", row.name, " != 0);"});
  } else {
    draft.line({type.name, " ", row.at(length), ";"});
  }
  return row;
}

void release(Draft& draft, const Row& row) {
  if (row.isAllocated)
    draft.line({"free(", row.name, ");"});
}

void fill(Draft& draft, const Row& row) {
  const std::array values{draft.number(9), join({draft.number(4), " * j + ", draft.number(9)}),
                          row.length + " - j", join({"j % 2 ? ", draft.number(9), " : -j"}),
                          std::string("__VERIFIER_nondet_uchar() % 8")};
  const std::string& value = draft.dice.pick(values);
  const std::uint64_t form = draft.dice.below(4);
  if (form == 0)
    draft.line(
        {"for (int j = ", row.length, " - 1; j >= 0; j--) ", row.at("j"), " = ", value, ";"});
  else if (form == 1)
    draft.line({"{ int j = 0; for (", row.type.name, " *p = ", row.name, "; p < ", row.name, " + ",
                row.length, "; p++, j++) *p = ", value, "; }"});
  else
    draft.line({"for (int j = 0; j < ", row.length, "; j++) ", row.at("j"), " = ", value, ";"});
}

void change(Draft& draft, const Row& row) {
  const std::string& n = row.length;
  const std::string number = draft.number(6);
  const std::array loops{
      join({"for (int j = 0; j < ", n, "; j++) ", row.at("j"), " += ", number, ";"}),
      join({"for (int j = 0; j < ", n, "; j += 2) ", row.at("j"), " = ", number, ";"}),
      join({"for (int j = 1; j < ", n, "; j++) ", row.at("j - 1"), " = ", row.at("j"), ";"}),
      join({"for (int j = 1; j < ", n, "; j++) ", row.at("j"), " = ", row.at("j - 1"), " + 1;"}),
      join({"for (int j = 0; j < ", n, "; j++) if (", row.at("j"), " > ", number, ") ", row.at("j"),
            " = ", number, ";"}),
      join({row.at(n + " / 2"), " = ", number, ";"})};
  draft.line({draft.dice.pick(loops)});
}

/// Watches one element that an input chooses, or each in turn.
void probeRow(Draft& draft, const Row& row, const std::function<std::string(std::string)>& value) {
  const std::string index = draft.fresh("k");
  if (draft.dice.oneIn(2))
    draft.open({"for (int ", index, " = 0; ", index, " < ", row.length, "; ", index, "++)"});
  else
    draft.open({"for (int ", index, " = __VERIFIER_nondet_uchar() % 16; ", index, " < ", row.length,
                "; ", index, " = ", row.length, ")"});
  draft.probe(Object{value(index), {"int", "int"}});
  draft.close();
}

void useNumbers(Draft& draft, const std::string& length) {
  const Row row = declareRow(draft, length, {"int", "int"});
  fill(draft, row);
  if (draft.dice.oneIn(2))
    change(draft, row);
  const std::uint64_t kind = draft.dice.below(4);
  if (kind == 0) {
    const Row copy = declareRow(draft, length, row.type);
    draft.line({"for (int j = 0; j < ", length, "; j++) ", copy.at("j"), " = ", row.at("j"), ";"});
    if (draft.dice.oneIn(3))
      change(draft, copy);
    probeRow(draft, row, [&](const std::string& k) { return copy.at(k) + " - " + row.at(k); });
    release(draft, copy);
  } else if (kind == 1) {
    const std::string most = draft.fresh("most");
    draft.line({"int ", most, " = ", row.at("0"), ";"});
    draft.line({"for (int j = ", draft.number(2), "; j < ", length, "; j++) if (", row.at("j"),
                " > ", most, ") ", most, " = ", row.at("j"), ";"});
    probeRow(draft, row, [&](const std::string& k) { return most + " - " + row.at(k); });
  } else {
    probeRow(draft, row,
             [&](const std::string& k) { return kind == 2 ? row.at(k) : row.at(k) + " - " + k; });
  }
  release(draft, row);
}

/// Unless it `ends`, the string has its zero only by chance.
void scanString(Draft& draft, const std::string& length, bool ends) {
  const Row text = declareRow(draft, length, {"char", "char", 1});
  const std::string end = draft.fresh("end");
  draft.line({"for (int j = 0; j < ", length, "; j++) ", text.at("j"),
              " = __VERIFIER_nondet_uchar() % 8;"});
  if (ends)
    draft.line({text.at(length + " - 1"), " = 0;"});
  draft.line({"char *", end, " = ", text.name, ";"});
  draft.line({"while (*", end, ") ", end, "++;"});
  draft.probe(Object{join({length, " - (", end, " - ", text.name, ")"}), {"int", "int"}});
  release(draft, text);
}

std::string openWithLength(Draft& draft) {
  draft.open({"if (1)"});
  return inputBetween(draft, "1", draft.dice.oneIn(3) ? "100" : "12");
}

} // namespace

void writeArrayStatement(Draft& draft) {
  const std::string length = openWithLength(draft);
  if (draft.dice.oneIn(5))
    scanString(draft, length, true);
  else
    useNumbers(draft, length);
  draft.close();
}

void writeOverrun(Draft& draft) {
  const std::string length = openWithLength(draft);
  if (draft.dice.oneIn(2)) {
    scanString(draft, length, false);
  } else {
    const Row row = declareRow(draft, length, {"int", "int"});
    const std::string start = draft.fresh("p");
    fill(draft, row);
    draft.line({"int *", start, " = ", row.name, ";"});
    const std::array indices{std::string("j + 1"), std::string("j - 1"), length + " - j"};
    draft.open({"for (int j = 0; j < ", length, " && __VERIFIER_nondet_bool(); j++)"});
    draft.probe(Object{join({start, "[", draft.dice.pick(indices), "]"}), row.type});
    draft.close();
    release(draft, row);
  }
  draft.close();
}

} // namespace invgen::differential
