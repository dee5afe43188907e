#include "Generator.h"

#include "Expressions.h"

#include <array>
#include <utility>

namespace invgen::differential {
namespace {

class Generator {
public:
  explicit Generator(std::uint64_t seed)
      : dice_(seed), style_{dice_.oneIn(3), dice_.oneIn(2), dice_.oneIn(2), dice_.oneIn(3)},
        expressions_(dice_, style_), program_{.seed = seed} {}

  RandomProgram generate() && {
    line({"enum $Level { $Low = -2, $Middle, $High = 7 };"});
    if (style_.memory)
      globals();
    for (std::uint64_t count = dice_.oneIn(3) ? dice_.scale(2) : 0; count > 0; --count)
      function();
    open({"int $main(void)"});
    for (std::uint64_t count = 1 + dice_.scale(4); count > 0; --count)
      declare();
    if (style_.memory)
      memory();
    statements(dice_.below(2), 1);
    for (std::uint64_t count = dice_.scale(2); count > 0 && !dice_.oneIn(8); --count)
      loop(dice_.oneIn(3) ? 2 : 1);
    statements(dice_.below(2), 1);
    probe();
    probe();
    line({"return 0;"});
    close();
    return std::move(program_);
  }

private:
  using Parts = std::initializer_list<std::string>;
  struct Function {
    std::string name;
    bool takesState = false;
  };

  void line(Parts parts) {
    std::string text(2 * scopes_.size(), ' ');
    for (const std::string& part : parts)
      text += part;
    program_.lines.push_back({std::move(text)});
  }
  void open(Parts parts) {
    line(parts);
    program_.lines.back().text += " {";
    scopes_.push_back(expressions_.scope.size());
  }
  void close(const std::string& rest = "") {
    expressions_.scope.resize(scopes_.back());
    scopes_.pop_back();
    line({"}", rest});
  }
  std::string fresh(const std::string& stem) { return stem + std::to_string(names_++); }
  std::string number(std::uint64_t limit) { return std::to_string(dice_.scale(limit)); }
  std::string valueFor(const CType& type) {
    return expressions_.value(type.isFloat != (style_.floats && dice_.oneIn(12)), 2);
  }

  void globals() {
    const CType type = expressions_.type();
    line({"KEPT ", type.name, " $total", dice_.oneIn(2) ? "" : " = 3", ";"});
    line({"const int $table[4] = {", number(9), ", -", number(9), ", ", number(300), "};"});
    fields_ = {{"a", expressions_.type()}, {"b", expressions_.type()}};
    line({"struct $State { ", fields_[0].type.name, " a; ", fields_[1].type.name, " b; };"});
    expressions_.scope = {{"$total", type}, {"$table", {"int"}, false, 4}};
  }

  void addFields(const std::string& owner) {
    for (const Object& field : fields_)
      expressions_.scope.push_back({owner + field.text, field.type});
  }

  void memory() {
    line({"struct $State state = {1, 2};"});
    addFields("state.");
    hasState_ = true;
    const CType type = expressions_.type();
    const unsigned length = dice_.oneIn(4) ? 512 : 4;
    line({type.name, " cells[", std::to_string(length), "] = {1, 2};"});
    if (dice_.oneIn(2))
      line({"for (int k = 1; k < 4; k++) cells[k] = cells[k - 1] + ", number(5), ";"});
    expressions_.scope.push_back({"cells", type, true, length});
    if (dice_.oneIn(2)) {
      line({type.name, " left = 1, right = 5, *p = ", expressions_.condition(0),
            " ? &left : &right;"});
      for (const char* name : {"left", "right", "(*p)"})
        expressions_.scope.push_back({name, type});
    }
  }

  void function() {
    const Function made{fresh("$step"), style_.memory && dice_.oneIn(2)};
    const CType result = expressions_.type();
    const CType parameter = expressions_.type();
    open({"static ", result.name, " ", made.name, "(", made.takesState ? "struct $State *s, " : "",
          parameter.name, " u)"});
    expressions_.scope.push_back({"u", parameter});
    if (made.takesState)
      addFields("s->");
    if (dice_.oneIn(3)) {
      line({"KEPT static int calls = 1;"});
      expressions_.scope.push_back({"calls", {"int"}});
    }
    statements(dice_.scale(2), 1);
    if (dice_.oneIn(2))
      line({"if (", expressions_.condition(1), ") return ", valueFor(result), ";"});
    line({"return ", valueFor(result), ";"});
    close();
    functions_.push_back(made);
  }

  void declare() {
    const CType type = expressions_.type();
    const std::string name = fresh("v");
    if (style_.allTypes && dice_.oneIn(12)) {
      line({"enum $Level ", name, " = $Middle;"});
      expressions_.scope.push_back({name, {"int"}});
      return;
    }
    if (dice_.oneIn(2)) {
      line({type.name, " ", name, " = ", expressions_.value(type.isFloat, 1), ";"});
    } else if (dice_.oneIn(6) || type.name == "_Bool") {
      line({type.name, " ", name, " = __VERIFIER_nondet_", type.suffix, "();"});
    } else {
      const std::string low = type.isSigned && dice_.oneIn(2) ? "-" + number(50) : "0";
      const std::string high = number(dice_.oneIn(4) ? 120 : 10);
      line({"HINT(", low, ", ", high, "); ", type.name, " ", name, " = __VERIFIER_nondet_",
            type.suffix, "();"});
      line({"__VERIFIER_assume(", low, " <= ", name, " && ", name, " <= ", high, ");"});
    }
    expressions_.scope.push_back({name, type});
  }

  void probe() {
    const Object object = expressions_.element(dice_.pick(expressions_.scope));
    const int id = static_cast<int>(program_.probes.size());
    program_.probes.push_back(
        {id, dice_.oneIn(4) ? expressions_.value(object.type.isFloat, 1) : object.text,
         object.type.isFloat});
    line({});
    program_.lines.back().probe = id;
  }

  void assignment() {
    constexpr std::array arithmetic{" = ", " = ", " += ", " += ", " -= "};
    constexpr std::array others{" *= ", " /= ", " %= ", " >>= ", " &= ", " ^= ", " |= "};
    const Object target = expressions_.target();
    if (dice_.oneIn(4))
      line({target.text, dice_.oneIn(3) ? "--;" : "++;"});
    else if (!target.type.isFloat && style_.allOperators && dice_.oneIn(4))
      line({target.text, dice_.pick(others), number(7), ";"});
    else
      line({target.text, dice_.pick(arithmetic), valueFor(target.type), ";"});
  }

  void call() {
    const Function callee = dice_.pick(functions_);
    if (callee.takesState && !hasState_)
      return;
    const CType type = expressions_.type();
    const std::string name = fresh("r");
    line({type.name, " ", name, " = ", callee.name, "(", callee.takesState ? "&state, " : "",
          valueFor(type), ");"});
    expressions_.scope.push_back({name, type});
  }

  /// Perhaps an input, or a side effect that only some runs have.
  std::string choice() {
    switch (dice_.below(8)) {
    case 0:
      return "__VERIFIER_nondet_bool()";
    case 1:
      return expressions_.condition(1) + " && __VERIFIER_nondet_int()";
    case 2: {
      const std::string first = expressions_.condition(0);
      return first + " || " + expressions_.target().text + "++ > 1";
    }
    default:
      return expressions_.condition(1);
    }
  }

  void block(Parts head, int depth) {
    open(head);
    statements(dice_.scale(2), depth - 1);
    close();
  }

  void selection(int depth) {
    open({"switch (", expressions_.value(false, 1), " % 4)"});
    for (const char* label : {"case 0:", "case 1: case -1:", "default:", "case 3:"}) {
      if (dice_.oneIn(4))
        continue;
      block({label}, depth);
      if (!dice_.oneIn(3))
        line({"break;"});
    }
    close();
  }

  void jumpOver(int depth) {
    const std::string label = fresh("skip");
    line({"if (", choice(), ") goto ", label, ";"});
    block({}, depth);
    line({label, ":;"});
  }

  void loop(int depth) {
    const std::string counter = fresh("i");
    std::string bound = number(depth > 1 || loops_ > 0 ? 6 : 60);
    const Object& other = dice_.pick(expressions_.scope);
    if (other.length == 0 && dice_.oneIn(3))
      bound += " && " + counter + " < " + other.text;
    const std::uint64_t form = dice_.below(7);
    if (form != 0)
      line({"int ", counter, " = 0;"});
    if (form == 0 || form == 1)
      open({"for (", form == 0 ? "int " : "", counter, " = 0; ", counter, " < ", bound, "; ++",
            counter, ")"});
    else if (form == 2)
      open({"while (", counter, "++ < ", bound, ")"});
    else if (form == 3)
      open({"do"});
    else if (form == 4)
      open({counter, "again:"});
    else
      open({"for (; __VERIFIER_nondet_bool(); ", counter, "++)"});
    expressions_.scope.push_back({counter, {"int"}, false});
    const int outer = std::exchange(loops_, form == 4 ? loops_ : loops_ + 1);
    statements(dice_.scale(4), depth - (dice_.oneIn(2) ? 1 : 0));
    if (dice_.oneIn(2))
      probe();
    loops_ = outer;
    const std::string test = "(++" + counter + " < " + bound + ")";
    close(form == 3   ? " while " + test + ";"
          : form == 4 ? " if " + test + " goto " + counter + "again;"
                      : "");
    if (form != 0)
      expressions_.scope.push_back({counter, {"int"}, false});
  }

  void statement(int depth) {
    const std::uint64_t kind = dice_.below(depth > 0 ? 20 : 12);
    if (kind == 0) {
      probe();
    } else if (kind == 1) {
      declare();
    } else if (kind <= 3 && !functions_.empty()) {
      call();
    } else if (kind == 4 && loops_ > 0) {
      line({"if (", choice(), dice_.oneIn(2) ? ") break;" : ") continue;"});
    } else if (kind < 12) {
      assignment();
    } else if (kind < 17) {
      block({"if (", choice(), ")"}, depth);
      if (dice_.oneIn(2))
        block({"else"}, depth);
    } else if (kind == 17) {
      selection(depth);
    } else if (kind == 18 || loops_ > 1) {
      jumpOver(depth);
    } else {
      loop(depth - 1);
    }
  }

  void statements(std::uint64_t count, int depth) {
    for (; count > 0; --count)
      statement(depth);
  }

  engines::Dice dice_;
  Style style_;
  Expressions expressions_;
  RandomProgram program_;
  /// For each open brace, how many objects were in scope before it.
  std::vector<std::size_t> scopes_;
  std::vector<Object> fields_;
  std::vector<Function> functions_;
  bool hasState_ = false;
  /// The enclosing loops that `break` can leave.
  int loops_ = 0;
  int names_ = 0;
};

} // namespace

std::string RandomProgram::text(const std::string& prefix,
                                const std::function<std::string(const Probe&)>& probe) const {
  std::string result;
  for (const Line& line : lines)
    for (const char c : line.text + (line.probe < 0 ? "" : probe(probes[line.probe])) + '\n')
      result += c == '$' ? prefix : std::string(1, c);
  return result;
}

RandomProgram generateProgram(std::uint64_t seed) { return Generator(seed).generate(); }

} // namespace invgen::differential
