// Pointer arithmetic over nested structs and arrays. Most statements write by one way to an object
// and watch it by another, which shows a store that is dropped or goes astray.

#include "Parts.h"

namespace invgen::differential {
namespace {

void chooseTarget(Draft& draft) {
  const Object first = draft.scalar(draft.cell);
  const Object second = draft.scalar(draft.cell);
  const std::string& type = draft.cell.name;
  std::string pointer = draft.fresh("p");
  draft.line(
      {type, " *", pointer, " = (", choice(draft), ") ? &", first.text, " : &", second.text, ";"});
  if (draft.dice.oneIn(3)) {
    const std::string handle = draft.fresh("pp");
    draft.line({type, " **", handle, " = &", pointer, ";"});
    pointer = "*" + handle;
  }
  draft.assign(draft.add({.text = "(*" + pointer + ")", .type = draft.cell, .pointer = pointer}));
  draft.probe(draft.dice.oneIn(2) ? first : second);
}

/// Points a pointer at something that came into scope before it, and so outlives it.
void redirect(Draft& draft) {
  std::vector<Object> targets;
  std::vector<std::pair<Object, Object>> moves;
  for (const Object& object : draft.expressions.scope) {
    if (!object.pointer.empty() && !targets.empty())
      moves.emplace_back(object, draft.dice.pick(targets));
    if (object.writable && object.addressable && object.type.name == draft.cell.name)
      targets.push_back(object);
  }
  if (moves.empty()) {
    chooseTarget(draft);
    return;
  }
  const auto& [pointee, target] = draft.dice.pick(moves);
  draft.assign(pointee);
  draft.line({"if (", choice(draft), ") ", pointee.pointer, " = &",
              draft.expressions.element(target).text, ";"});
  draft.probe(target);
}

void offset(Draft& draft) {
  const Object array = draft.anyArray();
  const std::string length = std::to_string(array.length);
  const std::string count = draft.fresh("n");
  draft.line({"int ", count, " = 1 + ", draft.index(std::min(array.length, 4U)), ";"});
  const std::array ways{join({"(*(", array.text, " + ", count, " - 1))"}),
                        join({"(", array.text, " + ", length, ")[-", count, "]"}),
                        join({"(*(&", array.text, "[", length, "] - ", count, "))"}),
                        join({"(", count, " - 1)[", array.text, "]"}),
                        join({"(&", array.text, "[1])[", count, " - 2]"})};
  draft.assign(draft.add({draft.dice.pick(ways), array.type}));
  draft.probe(array);
}

void walk(Draft& draft, int depth) {
  const Object array = draft.anyArray();
  const std::string begin = draft.fresh("begin");
  const std::string end = draft.fresh("end");
  const std::string at = draft.fresh("p");
  const unsigned length = std::min(array.length, 8U);
  draft.line({array.type.name, " *", begin, " = ", array.text, ", *", end, " = ", begin, " + ",
              draft.dice.oneIn(2) ? std::to_string(length) : draft.index(length) + " + 1", ", *",
              at, ";"});
  const std::uint64_t form = draft.dice.below(4);
  if (form == 0) {
    draft.line({"for (", at, " = ", begin, "; ", at, " != ", end, ";) *", at,
                "++ = ", draft.valueFor(array.type), ";"});
  } else {
    if (form == 1)
      draft.open({"for (", at, " = ", end, "; ", at, " > ", begin, "; --", at, ")"});
    else
      draft.open({"for (", at, " = ", begin, "; ", at, " < ", end, "; ", at, "++)"});
    draft.assign(draft.add({form == 1 ? at + "[-1]" : "(*" + at + ")", array.type}));
    if (draft.dice.oneIn(3))
      draft.line({"if (", choice(draft), ") break;"});
    writeStatements(draft, draft.dice.below(2), depth - 1);
    draft.close();
  }
  draft.add({join({"(", at, " - ", begin, ")"}), {"long", "long", 8}, false});
  draft.probe(array);
}

void compareWithinArray(Draft& draft) {
  constexpr std::array operators{" - ", " < ", " <= ", " == ", " != "};
  const Object array = draft.anyArray();
  const std::string left = join({array.text, " + ", draft.index(array.length), " + 1"});
  const std::string right = join({"&", array.text, "[", draft.index(array.length), "]"});
  draft.probe(
      draft.define({"long", "long", 8}, join({"(", left, ")", draft.dice.pick(operators), right})));
}

/// As Linux's `container_of`.
void container(Draft& draft) {
  const Record& record = draft.dice.oneIn(2) ? draft.inner : draft.outer;
  const Instance whole = draft.instance(record);
  const Field* field = nullptr;
  while (field == nullptr || field->bits > 0)
    field = &draft.dice.pick(record.fields);
  const std::string member = field->name + (field->length > 0 ? "[1]" : "");
  const std::string offset = join({"__builtin_offsetof(", record.name, ", ", member, ")"});
  const std::string pointer = draft.fresh("p");
  if (field->record == nullptr && draft.dice.oneIn(2)) {
    draft.line({field->type.name, " *", pointer, " = (void *)((char *)&", whole.text, " + ", offset,
                ");"});
    draft.assign(draft.add({"(*" + pointer + ")", field->type}));
    draft.probe(Object{whole.text + "." + member, field->type});
    return;
  }
  draft.line({record.name, " *", pointer, " = (", record.name, " *)((char *)&", whole.text, ".",
              member, " - ", offset, ");"});
  draft.add(Instance{"(*" + pointer + ")", &record});
  draft.assign({pointer + "->x", draft.cell});
  draft.probe(Object{whole.text + ".x", draft.cell});
}

void viewBytes(Draft& draft) {
  const Object object = draft.plainBytes();
  const std::string pointer = draft.fresh("bytes");
  const CType type = draft.dice.oneIn(3) ? CType{"signed char", "char", 1}
                                         : CType{"unsigned char", "uchar", 1, false, false};
  draft.line({type.name, " *", pointer, " = (", type.name, " *)", object.length > 0 ? "" : "&",
              object.text, ";"});
  const unsigned length = object.type.bytes * std::max(object.length, 1U);
  const Object bytes =
      draft.add(length > 1 ? Object{pointer, type, true, length} : Object{pointer + "[0]", type});
  const bool writesBytes = draft.dice.oneIn(2);
  draft.assign(draft.expressions.element(writesBytes ? bytes : object));
  draft.probe(writesBytes ? object : bytes);
}

void copyStruct(Draft& draft) {
  const Record& record = draft.dice.oneIn(4) ? draft.outer : draft.inner;
  const Instance source = draft.instance(record);
  const Instance target = draft.instance(record);
  if (draft.dice.oneIn(4))
    draft.line({target.text, " = (", record.name, ")", draft.initialiser(record, false), ";"});
  else if (draft.dice.oneIn(3))
    draft.line({target.text, " = (", choice(draft), ") ? ", source.text, " : ", target.text, ";"});
  else
    draft.line({target.text, " = ", source.text, ";"});
  draft.assign({source.text + ".x", draft.cell});
  draft.probe(target);
}

void visitRows(Draft& draft, int depth) {
  const Instance whole = draft.instance(draft.outer);
  const std::string rows = whole.text + ".rows";
  const std::string row = draft.fresh("row");
  const std::string start = join({draft.inner.name, " *", row, " = ", rows});
  const bool loops = draft.dice.oneIn(2);
  if (loops)
    draft.open({"for (", start, "; ", row, " != ", rows, " + 2; ", row, "++)"});
  else
    draft.line({start, " + ", draft.index(2), ";"});
  draft.add(Instance{"(*" + row + ")", &draft.inner});
  draft.assign(draft.expressions.element({row + "->b", draft.cell, true, 4}));
  writeStatements(draft, draft.dice.below(2), depth - 1);
  if (loops)
    draft.close();
  draft.probe(Object{rows + (draft.dice.oneIn(2) ? "[0].b" : "[1].b"), draft.cell, true, 4});
}

/// Pointers that are themselves in an array or a struct.
void storePointers(Draft& draft) {
  const Object array = draft.array(draft.cell);
  const Object other = draft.scalar(draft.cell);
  const std::string spans = draft.fresh("spans");
  draft.line({"struct $Span ", spans, "[2] = {{1, &", other.text, "}, {2, ", array.text, "}};"});
  if (draft.dice.oneIn(2))
    draft.line({"if (", choice(draft), ") ", spans, "[0] = ", spans, "[1];"});
  const std::string span = join({spans, "[", draft.index(2), "]"});
  draft.assign(draft.add({join({span, ".at[", span, ".count - 1]"}), draft.cell}));
  draft.probe(draft.dice.oneIn(2) ? other : Object{array.text + "[1]", draft.cell});
}

void matrix(Draft& draft) {
  const std::string name = draft.fresh("m");
  const std::string row = draft.fresh("row");
  draft.line({draft.cell.name, " ", name, "[3][4] = {{1, 2}, {", draft.number(9), ", 4, 5}}, (*",
              row, ")[4] = ", name, " + ", draft.index(2), ";"});
  const Object view{draft.dice.oneIn(2) ? row + "[1]" : "(*" + row + ")", draft.cell, true, 4};
  draft.assign(draft.expressions.element(draft.add(view)));
  draft.probe(draft.add({name + "[1]", draft.cell, true, 4}));
}

} // namespace

void writePointerStatement(Draft& draft, int depth) {
  const std::vector<std::function<void(Draft&)>> kinds{
      chooseTarget, redirect,      offset,
      offset,       container,     compareWithinArray,
      viewBytes,    copyStruct,    [&](Draft&) { walk(draft, depth); },
      matrix,       storePointers, [&](Draft&) { visitRows(draft, depth); }};
  draft.dice.pick(kinds)(draft);
}

} // namespace invgen::differential
