#pragma once

#include "differential/generator/Generator.h"
#include "frontend/link/EntryPoints.h"
#include "frontend/passes/Passes.h"
#include "frontend/passes/Translate.h"
#include "program/run/Machine.h"

#include <gtest/gtest.h>

#include <random>

namespace invgen::frontend {

using Random = std::mt19937_64;
using run::Status;

template <class Item>
Item pick(Random& random, const std::vector<Item>& items) {
  return items[random() % items.size()];
}

/// The last entry point of some files, with all that it was made from.
struct Translated {
  explicit Translated(const std::vector<differential::Source>& sources,
                      const PassObserver& observe = nullptr) {
    for (const differential::Source& source : sources)
      project.add(source.name, source.text, {});
    const Linker linker(project, *project.trees().front());
    result = translate(linker, *entryPoints(linker).back(), observe);
  }
  explicit Translated(const std::string& text) : Translated({{"input.c", text}}) {}

  Project project;
  Translation result;
};

inline Program placed(Lowered draft) {
  tidyBlocks(draft.program);
  placeObjects(draft);
  return std::move(draft.program);
}

struct Ending {
  Status status = Status::AtCut;
  PropertyId property = 0;
  /// What the variable `seen` holds, if it is known.
  std::optional<run::Word> seen;

  [[nodiscard]] bool isDecided() const {
    return status == Status::Stopped || status == Status::Blocked || status == Status::Failed;
  }
  [[nodiscard]] bool isLike(const Ending& other) const {
    return status == other.status && property == other.property;
  }
};

/// Runs a program on inputs that depend on a seed, on the input of the literal program, and on how
/// often that was taken. So a pass may drop or copy an input, and the others keep their values.
class Runner {
public:
  explicit Runner(Program program, const run::Options& options = {})
      : program_(std::move(program)), graph_(program_, CutGraph::Keep::Nothing), dataflow_(graph_),
        code_(run::compile(graph_, dataflow_, options)) {}

  Ending operator()(std::uint64_t seed) const {
    std::map<InputId, std::uint64_t> taken;
    const auto source = [&](std::uint64_t, InputId id) {
      const Input& input = program_.inputs[id];
      const InputId key = input.literal.value_or(id);
      const std::uint64_t bits = mixed(mixed(mixed(seed) + key) + taken[key]++);
      const std::int64_t small = input.isAliasing && input.type == Type::boolean()
                                     ? std::int64_t{bits % 16 == 0}
                                     : static_cast<std::int64_t>(bits % 4);
      return run::nearestValue(input.type == Type::boolean() ? small % 2 : small, input.type);
    };
    run::Machine machine(code_);
    Ending ending{machine.run({.step = 100'000}, source)};
    if (ending.status == Status::Failed)
      ending.property = machine.failedProperty();
    for (VariableId id = 0; id < program_.variables.size(); ++id)
      if (program_.variables[id].name == "seen" && machine.value(id))
        ending.seen = machine.word(id);
    return ending;
  }

private:
  static std::uint64_t mixed(std::uint64_t bits) {
    bits = (bits + 1) * 0x9E37'79B9'7F4A'7C15U;
    bits = (bits ^ (bits >> 29U)) * 0xBF58'476D'1CE4'E5B9U;
    return bits ^ (bits >> 32U);
  }

  Program program_;
  CutGraph graph_;
  run::Dataflow dataflow_;
  run::Code code_;
};

/// A function whose pointer parameters may meet each other and its globals.
inline std::string overlappingProgram(Random& random) {
  const std::vector<std::string> places{"*p",      "p[1]",   "*q",       "q[-1]",      "s->x",
                                        "s->a[1]", "g[0]",   "g[1]",     "g[n & 1]",   "t.x",
                                        "t.a[0]",  "t.a[1]", "p[n & 1]", "s->a[n & 1]"};
  const std::vector<std::string> pointers{"p", "q", "p + 1", "g", "g + 1", "g + 2", "&t.x", "s->a"};
  std::string body;
  for (int line = 0; line < 8; ++line) {
    const std::string a = pick(random, places);
    const std::string b = pick(random, places);
    body += pick<std::string>(
        random, {a + " = " + b + " + 1;", a + " = " + std::to_string(random() % 9) + ";",
                 "if (" + a + " > 1) " + b + " = n;", "t = *s;", "*(char *)&" + a + " = 2;",
                 "assert((" + a + " + " + b + " + n) % 5 != 0);",
                 "n += " + pick(random, pointers) + " == " + pick(random, pointers) + ";"});
  }
  return "#include <assert.h>\nstruct S { int x, a[2]; } t; int g[2];\n"
         "void f(int *p, int *q, struct S *s, int n) {" +
         body + " assert((" + pick(random, places) + " + n) % 3 != 0); }";
}

/// A loop that sets itself up in its first round, and walks pointers through a large array.
inline std::string walkingProgram(Random& random) {
  const auto number = [&](unsigned end) { return std::to_string(random() % end); };
  std::string body;
  for (int line = 0; line < 4; ++line)
    body += pick<std::string>(
        random, {"*p++ = unknown() + gain;", "p += unknown();", "if (p - a > 600) p = a + 7;",
                 "for (q = a + " + number(9) + "; q < p; q += 2) n += *q;",
                 "q = p + " + number(9) + "; *q = n & 7;", "n += p == a + " + number(20) + ";"});
  return "#include <assert.h>\nunsigned __VERIFIER_nondet_uint(void);\n"
         "#define unknown __VERIFIER_nondet_uint\n"
         "short a[900]; int main(void) { short *p = a, *q; unsigned n = 0, ready = 0, gain = 0;"
         "while (unknown()) { if (!ready) ready = 1, gain = 1 + " +
         number(5) + ";" + body + " assert((n + gain + p[0] + a[1]) % 7 != 0); } }";
}

} // namespace invgen::frontend
