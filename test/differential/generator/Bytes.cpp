// Objects seen as bytes: through unions, and by `memcpy`, `memmove` and `memset`. Padding and the
// bits of a NaN are unspecified, so nothing here reads them.

#include "Parts.h"

namespace invgen::differential {
namespace {

const CType bits32{"unsigned", "uint", 4, false, false};
const CType bits64{"unsigned long long", "ulonglong", 8, false, false};

/// Gives a new scalar with the value. In a list of initialisers, Clang would fold an overflow of
/// constants away before UBSan sees it.
std::string computed(Draft& draft, const std::string& owner, const CType& type,
                     const std::string& value) {
  draft.line({type.name, " ", owner, "First = ", value, ";"});
  return owner + "First";
}

/// All members of the union have the same size, so a store leaves no byte unspecified.
void overlayIntegers(Draft& draft) {
  const std::string name = draft.fresh("u");
  const std::string first = draft.dice.oneIn(2)
                                ? "0x0102030405060708"
                                : computed(draft, name, bits64, draft.valueFor(bits64));
  draft.line({"union $Word ", name, " = {", first, "};"});
  std::vector<Object> members{
      {name + ".all", bits64},
      {name + ".halves", bits32, true, 2},
      {name + ".bytes", {"unsigned char", "uchar", 1, false, false}, true, 8},
      {name + ".parts.low", {"short", "short", 2}},
      {name + ".parts.middle", {"unsigned short", "ushort", 2, false, false}},
      {name + ".parts.high", {"int", "int"}}};
  for (Object& member : members) {
    member.addressable = false;
    draft.add(member);
  }
  draft.assign(draft.expressions.element(draft.dice.pick(members)));
  if (draft.dice.oneIn(3)) {
    const std::string copy = draft.fresh("u");
    draft.line({"union $Word ", copy, " = ", name, ", *", copy, "p = &", copy, ";"});
    draft.assign(draft.expressions.element({copy + "p->halves", bits32, true, 2}));
    draft.line({"if (", choice(draft), ") ", name, " = *", copy, "p;"});
  }
  draft.probe(draft.dice.pick(members));
}

/// A value of a floating type that is finite, and stays so if its sign or last bit changes.
std::string finiteValue(Draft& draft) {
  return join({"(short)", draft.expressions.value(false, 1), " * ",
               draft.dice.oneIn(2) ? "0.1f" : "-0.25f"});
}

void floatBits(Draft& draft, bool byUnion) {
  const bool isDouble = draft.dice.oneIn(2);
  const CType real =
      isDouble ? CType{"double", "double", 8, true} : CType{"float", "float", 4, true};
  const CType& whole = isDouble ? bits64 : bits32;
  const std::string name = draft.fresh("u");
  const std::string first = computed(draft, name, real, finiteValue(draft));
  draft.line({byUnion ? "union { " : "struct { ", real.name, " real; ", whole.name, " bits; } ",
              name, " = {", first, "};"});
  if (!byUnion)
    draft.line({"memcpy(&", name, ".bits, &", name, ".real, sizeof ", name, ".bits);"});
  draft.probe(draft.define(whole, name + ".bits"));
  const std::string sign = isDouble ? "1ULL << 63" : "1U << 31";
  draft.line({name, ".bits ^= ", draft.dice.oneIn(2) ? sign : "1", ";"});
  if (!byUnion)
    draft.line({"memcpy(&", name, ".real, &", name, ".bits, sizeof ", name, ".real);"});
  draft.probe(draft.define(real, name + ".real"));
}

/// Only the member that was written is read.
void taggedUnion(Draft& draft) {
  const Object target = draft.scalar(draft.cell);
  const std::string name = draft.fresh("u");
  draft.line({"struct { int tag; union { ", draft.cell.name, " *at; short number; }; } ", name,
              " = {", draft.index(2), "};"});
  draft.line({"if (", name, ".tag) ", name, ".at = &", target.text, "; else ", name,
              ".number = ", draft.number(99), ";"});
  draft.line({"if (", name, ".tag) *", name, ".at = ", draft.valueFor(draft.cell), "; else ",
              target.text, " = ", name, ".number;"});
  draft.probe(target);
}

std::string startOf(const Object& object) { return (object.length > 0 ? "" : "&") + object.text; }

unsigned bytesOf(const Object& object) { return object.type.bytes * std::max(object.length, 1U); }

/// A length of at most `limit`, a power of two.
std::string lengthUpTo(Draft& draft, unsigned limit) {
  if (draft.dice.oneIn(2))
    return std::to_string(draft.dice.oneIn(2) ? limit : draft.dice.scale(limit));
  const std::string index = draft.index(std::min(limit, 16U));
  return draft.dice.oneIn(2) ? index : "(" + index + " + 1)";
}

void fillBytes(Draft& draft) {
  const Object object = draft.plainBytes();
  draft.line({"memset(", startOf(object), ", ",
              draft.dice.oneIn(2) ? "0" : draft.expressions.value(false, 0), ", ",
              lengthUpTo(draft, bytesOf(object)), ");"});
  draft.probe(object);
}

/// Between objects of any integer types, which may overlap.
void moveBytes(Draft& draft) {
  const Object source = draft.plainBytes();
  const Object target = draft.plainBytes();
  draft.line({"memmove(", startOf(target), ", ", startOf(source), ", ",
              lengthUpTo(draft, std::min(bytesOf(source), bytesOf(target))), ");"});
  draft.probe(target);
}

/// As a delay line does.
void shiftElements(Draft& draft) {
  const Object array = draft.anyArray();
  const bool isUpward = draft.dice.oneIn(2);
  const unsigned length = std::min(array.length, 8U);
  draft.line({"memmove(", array.text, isUpward ? " + 1, " : ", ", array.text,
              isUpward ? ", " : " + 1, ",
              draft.dice.oneIn(2) ? std::to_string(length - 1) : draft.index(length), " * sizeof(",
              array.type.name, "));"});
  draft.probe(array);
}

void copyElements(Draft& draft) {
  const Object source = draft.anyArray();
  const std::string name = draft.fresh("copy");
  draft.line({source.type.name, " ", name, "[8] = {7, 7, 7};"});
  draft.line({"memcpy(", name, " + ", draft.index(4), ", ", source.text, ", ",
              lengthUpTo(draft, std::min(source.length, 4U)), " * sizeof *", name, ");"});
  draft.probe(draft.add({name, source.type, true, 8}));
}

void wholeStruct(Draft& draft) {
  const Record& record = draft.dice.oneIn(3) ? draft.outer : draft.inner;
  const Instance source = draft.instance(record);
  const Instance copy{draft.fresh("s"), &record};
  draft.line({record.name, " ", copy.text, ";"});
  draft.line({"memcpy(&", copy.text, ", &", source.text, ", sizeof ", copy.text, ");"});
  draft.add(copy);
  if (draft.dice.oneIn(2))
    draft.line({"if (", choice(draft), ") memset(&", source.text, ", 0, sizeof ", copy.text, ");"});
  draft.probe(draft.dice.oneIn(2) ? copy : source);
}

/// A pointer that has been through a buffer of bytes still points where it did.
void copyPointer(Draft& draft) {
  const Object target = draft.scalar(draft.cell);
  const std::string span = draft.fresh("span");
  const std::string buffer = draft.fresh("buffer");
  draft.line({"struct $Span ", span, "[2] = {{1, &", target.text, "}};"});
  draft.line({"unsigned char ", buffer, "[sizeof *", span, " + 1];"});
  draft.line({"memcpy(", buffer, " + 1, ", span, ", sizeof *", span, ");"});
  draft.line({"memcpy(", span, " + 1, ", buffer, " + 1, sizeof *", span, ");"});
  draft.assign(draft.add({span + "[1].at[0]", draft.cell}));
  draft.probe(target);
}

} // namespace

void writeUnionStatement(Draft& draft) {
  const std::uint64_t kind = draft.dice.below(5);
  if (kind == 0)
    floatBits(draft, true);
  else if (kind == 1)
    taggedUnion(draft);
  else
    overlayIntegers(draft);
}

void writeByteStatement(Draft& draft) {
  const std::vector<std::function<void(Draft&)>> kinds{
      fillBytes,    fillBytes,   moveBytes,   shiftElements,
      copyElements, wholeStruct, copyPointer, [&](Draft&) { floatBits(draft, false); }};
  draft.dice.pick(kinds)(draft);
}

} // namespace invgen::differential
