#pragma once

#include "logic/Formula.h"
#include "program/Memory.h"

#include <set>
#include <variant>

namespace invgen {

/// One scalar: a C variable, a field, an element of a small array, or a temporary.
struct Variable {
  /// As in the source: `x`, `filter.z1`, `a[2]`. Inlining and shadowing repeat names.
  std::string name;
  Type type;
  /// Made by the front end, or otherwise nothing that a user would want to read about.
  bool temporary = false;
  /// It lives as long as the program does.
  bool isStatic = false;
};

/// An object that runs can hold as an array of one type, which is faster than bytes. Proofs know
/// its elements only through a Buffer.
struct Array {
  std::string name;
  Type element;
  std::uint64_t size = 0;
};

/// Evenly spaced scalars in memory that are too many for variables, as proofs see them. A lemma
/// about `element` and Program::anyIndex holds for the element at every index. There, a floating
/// element that may be NaN counts as plus infinity.
struct Buffer {
  /// No statement writes it.
  VariableId element = 0;
  /// What a parameter points to has no first, and what only a run knows the size of has no last.
  Interval indices;
};

/// A place where an arbitrary value enters the program.
struct Input {
  enum class Kind : std::uint8_t {
    Parameter,     ///< A parameter or global at the entry point.
    Call,          ///< The result of, or a write by, a function without a body.
    Uninitialised, ///< A local before its first assignment.
    Volatile,
    Approximation, ///< Stands for something not modelled: no counterexample may depend on it.
  };
  Kind kind = Kind::Call;
  Type type;
  /// What a user calls the value; for an Approximation, what was approximated.
  std::string name;
  Place place;
  /// The input of the literal program that this is a copy of.
  std::optional<InputId> literal;
  /// If nothing reads it, passes may drop it, and the literal program gets a harmless value.
  bool isOptional = false;
  /// It helps to choose where a pointer parameter points. If all such are 0, that is an object of
  /// its own; otherwise the last Bool that is set decides, with the number just before it, if any.
  bool isAliasing = false;
  /// The function without a body that gives the value, unless it is one of the conventional ones.
  std::string source;
  /// It is a Bool that a report shows only if it is set, and by its name alone.
  bool isChoice = false;
};

struct Property {
  enum class Kind : std::uint8_t {
    Assertion,
    Postcondition,
    CallPrecondition,
    LoopInvariant,
    Assigns,
    Overflow,
    DivisionByZero,
    Finite,
    Conversion,
    Memory,
  };
  Kind kind = Kind::Assertion;
  std::string text;
  Place place;
  /// For a check of an operation, what its failure means. `{0}` and `{1}` are the operands.
  std::string failure;
};

struct Assign {
  VariableId target = 0;
  Expr value;
};
/// Each Havoc has an Input of its own.
struct Havoc {
  VariableId target = 0;
  InputId input = 0;
};
struct Store {
  ArrayId array = 0;
  Expr index;
  Expr value;
};
/// Sets every element to `value`, or without one to something that no run may depend on.
struct Fill {
  ArrayId array = 0;
  Expr value;
};
/// Tells proofs that the elements from `first` to `last` of a buffer have changed, if any. Each
/// has a value that `value` may have, or without one any. Runs skip it.
struct Overwrite {
  BufferId buffer = 0;
  Expr first;
  /// Null for just one element.
  Expr last;
  Expr value;
};

/// Ends, without failing, the runs on which the condition is false.
struct Assume {
  Expr condition;
  /// Set for a `requires` or `Pre:`, which it is an error to contradict.
  std::optional<Place> precondition;
};
/// Fails, and so ends, the runs on which the condition is false. Several may share a property.
struct Assert {
  Expr condition;
  PropertyId property = 0;
  /// For Property::failure. Only a report evaluates them.
  std::vector<Expr> operands;
};

using Statement = std::variant<Assign, Havoc, Store, Fill, Overwrite, Effect, Assume, Assert>;

struct Stop {};
struct Jump {
  BlockId target = 0;
};
struct Branch {
  Expr condition;
  BlockId ifTrue = 0;
  BlockId ifFalse = 0;
};
/// Code that can be neither modelled nor over-approximated. No proof gets past it.
struct Unmodelled {
  std::string what;
  Place place;
};
using Terminator = std::variant<Stop, Jump, Branch, Unmodelled>;

/// What the source says at the head of a loop, or at a label that may be one.
struct LoopSite {
  Place place;
  /// How the source spells each variable that is in scope here, such as `f->z1`.
  std::map<VariableId, std::string> visible;
  /// Tells the front end which loop of the source, in which inlined call, this is a copy of.
  std::uint32_t origin = 0;
  /// How the source spells an element of each buffer in scope here, with `{}` for the index.
  std::map<BufferId, std::string> buffers;
  /// The `name` of each Recursion that means the same here.
  std::set<std::string> functions;
  /// The names among `visible` whose values nothing will use.
  std::set<std::string> dead;
  /// How the source spells the variables that count the steps of a pointer, such as `(p - table)`.
  /// Unlike those in `visible`, they do not become part of the state by it.
  std::map<VariableId, std::string> cursors;
};

struct Block {
  std::vector<Statement> statements;
  Terminator terminator;
  std::optional<LoopSite> loop;
};

/// Something besides the machine's arithmetic that proofs about a program rest on.
struct Assumption {
  std::string text;
  auto operator<=>(const Assumption&) const = default;
};

/// All that runs from one entry point, with calls inlined: a control-flow graph over scalars
/// and memory. The *literal* program says all that the source does, and no more. Passes make it a
/// *simple* one, which has all its runs and in which little or no memory is left.
///
/// Runs start at block 0, which no block leads to, and write each variable before they read it.
struct Program {
  std::string entryPoint;
  std::vector<Variable> variables;
  std::vector<Array> arrays;
  std::vector<Buffer> buffers;
  /// If there are buffers, an integer that no statement reads or writes.
  VariableId anyIndex = 0;
  std::vector<Object> objects;
  std::vector<Input> inputs;
  std::vector<Property> properties;
  std::vector<Block> blocks;
  std::set<Assumption> assumptions;
  bool isBigEndian = false;
  /// Its accesses are properties.
  bool checksMemory = false;
  /// What this was simplified from, if anything.
  std::shared_ptr<const Program> literal;

  /// The unknown that stands for a variable in formulas.
  [[nodiscard]] Var unknown(VariableId id) const { return {id, variables[id].type.sort()}; }
  /// The buffer whose Buffer::element a formula speaks of, if any.
  [[nodiscard]] std::optional<BufferId> bufferIn(const Formula& formula) const;
  /// Such a lemma, as one about the element at a bound variable.
  [[nodiscard]] Formula withTerms(const Formula& lemma) const;
};

std::vector<BlockId> successors(const Block& block);
/// The expressions that a statement or terminator evaluates.
std::vector<Expr> expressionsOf(const Statement& statement);
std::vector<Expr> expressionsOf(const Terminator& terminator);
/// Calls `change` on each expression that a statement or a block evaluates.
void forEachExpression(Statement& statement, const std::function<void(Expr&)>& change);
void forEachExpression(Block& block, const std::function<void(Expr&)>& change);
/// The variable that a statement writes.
std::optional<VariableId> targetOf(const Statement& statement);

/// A listing, for logs and tests.
std::string toText(const Program& program);

} // namespace invgen
