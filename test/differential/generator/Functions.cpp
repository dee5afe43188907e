// Functions, and the calls of each. A call is a statement of its own, since C leaves open when it
// happens among other operands.

#include "Parts.h"

#include <utility>

namespace invgen::differential {
namespace {

const CType plainInt{"int", "int"};

void writeReturn(Draft& draft, const CType& type) {
  if (draft.dice.oneIn(2))
    draft.line({"if (", draft.expressions.condition(1), ") return ", draft.valueFor(type), ";"});
  draft.line({"return ", draft.valueFor(type), ";"});
  draft.close();
}

void structByPointer(Draft& draft, const std::string& name) {
  const std::string prototype =
      draft.openFunction({draft.cell.name, " *", name, "(", draft.inner.name, " *s, int u)"});
  draft.add({"u", plainInt});
  draft.add(Instance{"(*s)", &draft.inner});
  draft.assign(draft.expressions.element({"s->b", draft.cell, true, 4}));
  writeStatements(draft, draft.dice.below(2), 1);
  draft.line({"return ", draft.expressions.condition(0), " ? &s->x : s->b + (u & 3);"});
  draft.close();
  draft.functions.push_back({prototype, [&draft, name] {
                               const Instance argument = draft.instance(draft.inner);
                               const std::string result = draft.fresh("p");
                               draft.line({draft.cell.name, " *", result, " = ", name, "(&",
                                           argument.text, ", ", draft.valueFor(plainInt), ");"});
                               draft.assign(draft.add({"(*" + result + ")", draft.cell}));
                               draft.probe(argument);
                             }});
}

void structByValue(Draft& draft, const std::string& name) {
  const std::string& type = draft.inner.name;
  const std::string prototype =
      draft.openFunction({type, " ", name, "(", type, " s, ", type, " *other)"});
  draft.add(Instance{"s", &draft.inner});
  draft.add(Instance{"(*other)", &draft.inner});
  draft.assign({"other->x", draft.cell});
  draft.assign(draft.expressions.element({"s.b", draft.cell, true, 4}));
  writeStatements(draft, draft.dice.below(2), 0);
  draft.line({"return s;"});
  draft.close();
  const auto call = [&draft, name] {
    const Instance copied = draft.instance(draft.inner);
    const Instance shared = draft.instance(draft.inner);
    const Instance result{draft.fresh("s"), &draft.inner};
    draft.line({draft.inner.name, " ", result.text, " = ", name, "(", copied.text, ", &",
                shared.text, ");"});
    draft.add(result);
    draft.probe(draft.dice.oneIn(2) ? result : copied);
  };
  draft.functions.push_back({prototype, call});
}

/// Too large to be split into variables, and copied into something constant.
void largeByValue(Draft& draft, const std::string& name) {
  const std::string type = "struct $Large";
  const std::string prototype =
      draft.openFunction({draft.cell.name, " ", name, "(const ", type, " large, int u)"});
  draft.line({"return large.x + large.data[u];"});
  draft.close();
  const auto call = [&draft, name, type] {
    const std::string large = draft.fresh("large");
    draft.line({"static ", type, " ", large, ";"});
    draft.assign(draft.add({large + ".x", draft.cell}));
    draft.assign(draft.expressions.element({large + ".data", {"short", "short", 2}, true, 2}));
    const bool copies = draft.dice.oneIn(2);
    if (copies)
      draft.line({"const ", type, " ", large, "Copy = ", large, ";"});
    draft.probe(draft.define(
        draft.cell, join({name, "(", large, copies ? "Copy, " : ", ", draft.index(2), ")"})));
  };
  draft.functions.push_back({prototype, call});
}

/// Its second argument may be one past the end.
void rangeOfCells(Draft& draft, const std::string& name) {
  const std::string& type = draft.cell.name;
  const std::string prototype =
      draft.openFunction({"void ", name, "(", type, " *begin, ", type, " *end)"});
  draft.open({"for (; begin != end; begin++)"});
  draft.add({"end[-1]", draft.cell});
  draft.assign(draft.add({"(*begin)", draft.cell}));
  draft.close();
  draft.close();
  const auto call = [&draft, name] {
    const Object array = draft.array(draft.cell);
    draft.line({name, "(", array.text, " + ", draft.index(2), ", ", array.text, " + ",
                std::to_string(std::min(array.length, 8U)), ");"});
    draft.probe(array);
  };
  draft.functions.push_back({prototype, call});
}

/// Defines a `$Handler`, whose context is a cell. It is static, so that only a pointer to it can
/// bring another file to call it.
std::string defineHandler(Draft& draft) {
  const std::string name = draft.fresh("$on");
  draft.open({"static int ", name, "(void *context, int u)"});
  draft.line({draft.cell.name, " *at = context;"});
  draft.add({"u", plainInt});
  draft.assign(draft.add({"(*at)", draft.cell}));
  if (draft.dice.oneIn(2))
    draft.assign(draft.expressions.target());
  if (draft.dice.oneIn(3))
    draft.probe();
  writeReturn(draft, plainInt);
  return name;
}

/// Writes one of the ways to choose between two handlers, and gives the choice.
std::string chooseHandler(Draft& draft, const std::string& first, const std::string& second) {
  const std::string name = draft.fresh("f");
  switch (draft.dice.below(4)) {
  case 0:
    draft.line({"$Handler *", name, " = (", choice(draft), ") ? ", first, " : &", second, ";"});
    return "(*" + name + ")";
  case 1:
    draft.line({"static $Handler *const ", name, "[2] = {", first, ", ", second, "};"});
    return join({name, "[", draft.index(2), "]"});
  case 2:
    draft.line({"struct { int id; $Handler *run; } ", name, " = {1, ", first, "}, *", name, "p = &",
                name, ";"});
    draft.line({"if (", choice(draft), ") ", name, "p->run = ", second, ";"});
    return name + ".run";
  default:
    // The hook keeps what an earlier call, perhaps in another file, left there.
    draft.line({"if (!$hook || (", choice(draft), ")) $hook = $hook == ", first, " ? ", second,
                " : ", first, ";"});
    return "$hook";
  }
}

/// Mostly a constant, or at most three levels below the first.
std::string recursionDepth(Draft& draft, bool branches) {
  if (draft.has(Feature::DeepRecursion))
    return (branches ? "2 * " : "5 * ") + draft.index(4);
  return draft.dice.oneIn(3) ? draft.number(branches ? 3 : 9) : draft.index(branches ? 2 : 4);
}

} // namespace

void writeScalarFunction(Draft& draft) {
  const std::string name = draft.fresh("$step");
  const CType result = draft.expressions.type();
  const CType parameter = draft.expressions.type();
  const std::string prototype =
      draft.openFunction({result.name, " ", name, "(", parameter.name, " u)"});
  draft.add({"u", parameter});
  if (draft.dice.oneIn(3)) {
    draft.line({"static int calls = 1;"});
    draft.add({"calls", plainInt});
  }
  if (draft.file != 0)
    writeFirstCalls(draft);
  writeStatements(draft, draft.dice.scale(2), 1);
  writeReturn(draft, result);
  const auto call = [&draft, name, result, parameter] {
    const Object value = draft.define(result, join({name, "(", draft.valueFor(parameter), ")"}));
    if (draft.dice.oneIn(2))
      draft.probe(value);
  };
  draft.functions.push_back({prototype, call});
}

void writePointerFunction(Draft& draft) {
  constexpr std::array kinds{structByPointer, structByPointer, structByValue, structByValue,
                             rangeOfCells,    rangeOfCells,    largeByValue};
  const auto kind = draft.dice.pick(kinds);
  kind(draft, draft.fresh("$work"));
}

void writeCallbacks(Draft& draft) {
  const std::string first = defineHandler(draft);
  const std::string second = defineHandler(draft);
  const auto call = [&draft, first, second] {
    const Object context = draft.scalar(draft.cell);
    const std::string handler = chooseHandler(draft, first, second);
    const Object result = draft.define(
        plainInt,
        draft.dice.oneIn(2)
            ? join({handler, "(&", context.text, ", ", draft.valueFor(plainInt), ")"})
            : join({"$repeat(", handler, ", &", context.text, ", ", draft.index(4), ")"}));
    draft.probe(draft.dice.oneIn(3) ? result : context);
  };
  draft.functions.push_back({"", call});
}

void writeRecursion(Draft& draft) {
  engines::Dice& dice = draft.dice;
  const std::string name = draft.fresh("$descend");
  const bool callsBack = draft.has(Feature::Callbacks);
  const std::string parameters =
      join({"(int n, ", draft.cell.name, " *out", callsBack ? ", $Handler *visit)" : ")"});
  const std::string rest = callsBack ? ", visit)" : ")";
  const bool isMutual = dice.oneIn(3);
  const bool branches = !isMutual && dice.oneIn(3);

  const std::string callee = isMutual ? name + "Again" : name;
  if (isMutual)
    draft.line({"static int ", callee, parameters, ";"});
  const std::string prototype = draft.openFunction({"int ", name, parameters});
  draft.add({"n", plainInt, false});
  const Object out = draft.add({"(*out)", draft.cell});
  // Each level has its own, which the next may write.
  const Object local = draft.define(draft.cell, "n");
  draft.line({"if (n <= 0) return ", draft.valueFor(plainInt), ";"});
  draft.assign(dice.oneIn(2) ? out : draft.expressions.target());
  if (callsBack)
    draft.line({"visit(", dice.oneIn(2) ? "out" : "&" + local.text, ", n);"});
  for (int calls = branches ? 2 : 1; calls > 0; --calls)
    draft.define(plainInt,
                 join({callee, "(n - 1, ", dice.oneIn(2) ? "out" : "&" + local.text, rest}));
  const std::string below = draft.expressions.scope.back().text;
  draft.line({"*out += ", local.text, ";"});
  if (dice.oneIn(4))
    draft.probe(local);
  draft.line({"return ", below, " + ", draft.valueFor(plainInt), ";"});
  draft.close();
  if (isMutual) {
    draft.open({"static int ", callee, parameters});
    draft.add({"n", plainInt, false});
    draft.assign(draft.add(out));
    draft.line({"return n <= 0 ? 1 : ", name, "(n - 1, out", rest, ";"});
    draft.close();
  }
  const auto call = [&draft, name, branches, callsBack] {
    const Object target = draft.scalar(draft.cell);
    const Object result =
        draft.define(plainInt, join({name, "(", recursionDepth(draft, branches), ", &", target.text,
                                     callsBack ? ", $tick)" : ")"}));
    draft.probe(callsBack && draft.dice.oneIn(2) ? Object{"$ticks", plainInt}
                : draft.dice.oneIn(2)            ? result
                                                 : target);
  };
  draft.functions.push_back({prototype, call});
}

void writeNamesake(Draft& draft) {
  const CType type = draft.expressions.type();
  draft.line({"static ", type.name, " $own = ", draft.number(50), ";"});
  const Object own = draft.add({"$own", type});
  draft.open({"static ", type.name, " $advance(void)"});
  draft.assign(own);
  draft.line({"return $own;"});
  draft.close();
  draft.functions.push_back(
      {"", [&draft, type] { draft.probe(draft.define(type, "$advance()")); }});
}

void writeFirstCalls(Draft& draft) {
  for (Function& function : draft.functions)
    if (!std::exchange(function.isCalled, true))
      function.call();
}

} // namespace invgen::differential
