#pragma once

#include "frontend/build/Target.h"
#include "frontend/syntax/CType.h"
#include "frontend/syntax/Source.h"

#include <deque>

// A typed tree of C and its annotations, in which every conversion is explicit. It has far fewer
// kinds of node than Clang's, and keeps Clang's headers out of all that comes after it.

namespace invgen::frontend {

struct Function;
struct Node;
struct TranslationUnit;

/// A token after preprocessing.
struct CToken {
  std::string spelling;
  /// Of a token from a macro, only the start of the macro's use is given, and `end` is 0.
  Extent extent;
  /// It stands in a `ghost` comment.
  bool isGhost = false;
};

/// The indices from `begin` up to `end` in TranslationUnit::tokens.
struct TokenRange {
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
  auto operator<=>(const TokenRange&) const = default;
};

/// What the linker sees of a variable or a function.
struct Symbol {
  enum class Definition : std::uint8_t {
    None,
    Weak,
    Tentative, ///< `int x;`, which some linkers merge with another definition.
    Inline,    ///< It serves its own file only.
    Strong,
  };
  const TranslationUnit* unit = nullptr;
  /// Its name, or its assembler label.
  std::string name;
  /// Other files can name it.
  bool isExternal = false;
  Definition definition = Definition::None;
  /// With no definition anywhere, its address is null.
  bool isWeak = false;
  /// The name of what it is another name for, if anything.
  std::string aliasOf;
  /// Hardware, start-up code or assembly can find it with no call or reference: it is an
  /// interrupt handler, a constructor or a destructor, is marked `used`, or has its own section.
  bool isKept = false;
  /// Only ghost code can name it.
  bool isGhost = false;
};

struct Initialiser {
  std::uint64_t offset = 0;
  const CType* type = nullptr;
  /// Null for the bytes of a union past the member that is given.
  const Node* value = nullptr;
};

/// A variable, or the unnamed object of a literal.
struct Declaration {
  enum class Storage : std::uint8_t { Local, Parameter, StaticLocal, Global };
  std::string name;
  const CType* type = nullptr;
  Storage storage = Storage::Local;
  Extent extent;
  TokenRange tokens;
  /// What they do not cover is zero. Nothing for an uninitialised local, and for a global whose
  /// first value this file does not decide.
  std::optional<std::vector<Initialiser>> initialisers;
  /// The local declared before it and still in scope: a declaration also stands for a scope.
  const Declaration* previous = nullptr;
  const Function* function = nullptr;
  Symbol symbol;
  /// It belongs to the C library, as `stdin` does.
  bool isLibrary = false;
  /// It is a parameter for which C rules out null.
  bool isNeverNull = false;
  /// For a parameter such as `int p[static 4]`, how many elements C promises.
  std::uint64_t leastElements = 0;
  /// It is a parameter such as `int p[static n]`.
  bool hasVariableLength = false;
  bool isAddressTaken = false;
  /// Some assignment names it.
  bool isModified = false;

  [[nodiscard]] bool isStatic() const { return storage >= Storage::StaticLocal; }
};

/// A label of C, or the LoopEntry or LoopCurrent of a loop.
struct Label {
  std::string name;
  /// For a LoopEntry, the LoopCurrent.
  const Label* round = nullptr;
  const Declaration* scope = nullptr;
  /// The first token of the statement under it.
  TokenRange tokens;
  bool isDefined = false;
  bool hasBackwardJump = false;
  /// It stands among the items of a block.
  bool isInBlock = false;
};

/// One predicate of an annotation.
struct Clause {
  const Node* condition = nullptr;
  Extent extent;
  /// Instances of the axioms about the logic functions in the condition.
  std::vector<const Node*> axioms;
  std::set<std::string> axiomNames;
  /// It is a `check`, which nothing may assume.
  bool isOnlyChecked = false;
};

/// An `assigns` or `loop assigns`.
struct AssignsClause {
  /// All from the start of one lvalue to the end of another.
  struct Range {
    const Node* first = nullptr;
    const Node* last = nullptr;
  };
  std::vector<Range> ranges;
  /// As the source spells them.
  std::vector<std::string> locations;
  /// The `assumes` of its behavior, if it has one.
  const Node* guard = nullptr;
  Extent extent;
};

struct Contract {
  std::vector<Clause> preconditions;
  std::vector<Clause> postconditions;
  std::vector<AssignsClause> assigns;
  /// What `\valid` says of null. An entry point assumes it, and no call checks it.
  std::vector<Clause> validity;
};

struct LoopAnnotation {
  std::vector<Clause> invariants;
  std::optional<AssignsClause> assigns;
  /// The first word of the first clause, and the comment that holds it.
  Extent comment;
  Extent firstClause;
};

struct Node {
  /// The children are given in brackets.
  enum class Kind : std::uint8_t {
    // Lvalues.
    Variable,    ///< `declaration`, and of a narrow string literal its text in `name`
    Temporary,   ///< `declaration`, which is initialised here
    Dereference, ///< [pointer]
    Member,      ///< [struct], at `offset`, called `name`
    Element,     ///< [array, index]
    // Values.
    Constant,        ///< `value`, or a NaN if `op` says so
    Read,            ///< [lvalue]
    AddressOf,       ///< [lvalue]
    FunctionAddress, ///< `function`
    SizeOf,          ///< The size of the variable-length `operandType`
    Cast,            ///< [operand]
    Operation,       ///< `op` on [operands], as in Expr. Comparisons also take pointers.
    Advance,         ///< [pointer, count], by `op`: Add or Subtract
    Distance,        ///< [pointer, pointer]
    Separated,       ///< [first, last, first, last]: two ranges of lvalues share no byte.
    Assign,          ///< [lvalue, value]
    Update,          ///< [lvalue, operand]: `op` in `operandType`. It gives the new value.
    PostUpdate,      ///< An Update that gives the old value.
    Call,            ///< `function` on [arguments], or without one [arguments, pointer]
    Old,             ///< [a Read], at `label`, or without one at the start of the function
    Binding,         ///< Bound, Exists, Sum, Recursion or Recur, as in Expr. `offset` is the `id`.
    Result,          ///< The lvalue `\result`
    Arbitrary,       ///< [operands] are evaluated, and the value, called `name`, is not modelled.
    // Statements.
    Sequence, ///< [items]. Unless its type is void, it has the value of the last.
    Declare,  ///< `declaration`
    If,       ///< [condition, then, else]
    While,    ///< [condition, body, increment]. Its `label` is its LoopEntry.
    DoWhile,  ///< Likewise.
    Switch,   ///< [value, body]
    Case,     ///< [low, high], or [] for the default. It is a `label`.
    Label,    ///< `label`
    Goto,     ///< `label`
    Break,
    Continue,
    Return,       ///< [value] or []
    Assertion,    ///< The `clause` of an `assert` or `Post:`
    Precondition, ///< The `clause` of a `Pre:`
    Ghost,        ///< The statement after it is ghost code.
    Assembly,     ///< [items], which stand for a statement of inline assembly
    Barrier,      ///< The compiler takes memory to have changed.
    Unsupported,  ///< [operands], then code, called `name`, that might do anything
  };
  Kind kind = Kind::Sequence;
  const CType* type = &CType::none();
  std::vector<const Node*> children;
  Op op = Op::Constant;
  Rational value;
  std::string name;
  std::uint64_t offset = 0;
  const CType* operandType = nullptr;
  const Declaration* declaration = nullptr;
  const Function* function = nullptr;
  const Label* label = nullptr;
  const Clause* clause = nullptr;
  const LoopAnnotation* annotation = nullptr;
  /// The locals in scope at a loop, a jump or a label.
  const Declaration* scope = nullptr;
  /// For a loop, its keyword.
  Extent extent;
  /// For an annotation, the empty range before the next token.
  TokenRange tokens;
  /// An annotation or loop stands among the items of a block, or a loop's keyword in no macro.
  bool isPlain = false;
  /// The `name` of a Recursion says all that it depends on, in the names of the C variables.
  bool isSpelt = false;
  /// A Sequence stands in braces.
  bool isBlock = false;

  // What TranslationUnit::add derives from the children.
  /// Evaluating it changes nothing and consumes no input.
  bool isPure = false;
  /// It holds a call, or a value that stays in memory.
  bool hasCallOrCopy = false;
  bool hasLabel = false;
  /// It holds a Case of a Switch outside it.
  bool hasCase = false;
  /// How many nodes it would have if none were shared.
  std::size_t weight = 1;

  [[nodiscard]] bool isLvalue() const { return kind <= Kind::Element || kind == Kind::Result; }
  [[nodiscard]] bool isLoop() const { return kind == Kind::While || kind == Kind::DoWhile; }
  [[nodiscard]] bool isWrite() const { return kind >= Kind::Assign && kind <= Kind::PostUpdate; }
  [[nodiscard]] const Node& child(std::size_t index) const { return *children[index]; }
};

struct Function {
  /// What a call means where that is not "run the body".
  enum class Role : std::uint8_t {
    Ordinary,
    Assert,
    DisabledAssert, ///< An `assert` under NDEBUG
    Assume,
    Hint, ///< An assumption whose argument is not evaluated
    Fail,
    Exit,
    Nondet,
    Math, ///< A library function with no side effect that the model knows
  };
  std::string name;
  Role role = Role::Ordinary;
  const CType* result = nullptr;
  std::vector<const Declaration*> parameters;
  const Node* body = nullptr;
  std::optional<Contract> contract;
  Extent extent;
  /// From the start of the definition to its body.
  TokenRange head;
  bool isLibrary = false;
  /// It is called without being declared.
  bool isImplicit = false;
  bool neverReturns = false;
  /// It is declared `const` or `pure`.
  bool writesNothing = false;
  bool returnsTwice = false;
  /// Its file does not use it, and it has the name of something that a library calls.
  bool mayBeHook = false;
  /// It is a constructor, which runs before `main`.
  bool runsUnasked = false;
  /// The compiler knows what it does.
  bool isBuiltIn = false;
  /// A function of the file chooses its body when the program is loaded.
  bool isIndirect = false;
  bool isAddressTaken = false;
  Symbol symbol;
};

/// Owns all parts of the tree of one file. Moving it keeps their addresses.
struct TranslationUnit {
  /// The main file comes first.
  std::deque<SourceFile> files;
  std::deque<CType> types;
  std::deque<Declaration> declarations;
  std::deque<Function> functions;
  std::deque<Label> labels;
  std::deque<Clause> clauses;
  std::deque<LoopAnnotation> loopAnnotations;
  std::deque<Node> nodes;
  /// The functions with a body outside the standard headers, in source order.
  std::vector<const Function*> definitions;
  std::vector<Diagnostic> diagnostics;
  /// For Unit::headers.
  std::set<std::string> headers;

  /// For Unit::unchecked: the properties that cannot be read.
  std::set<Place> unchecked;

  /// How many Integers its annotations have bound.
  std::uint64_t bounds = 0;

  Options options;
  Target target;
  /// The macro that chose what the standard headers declare.
  std::string featureMacro;
  /// Kept on request only: the tokens outside the standard headers, and those headers.
  std::vector<CToken> tokens;
  std::vector<std::string> standardHeaders;
  /// Likewise, all names at file scope that no standard header declares.
  std::set<std::string> ownNames;

  const Node* add(Node node);
  const Node* constant(const CType& type, const Rational& value, const Extent& extent);
  const Node* operation(Op op, const CType& type, std::vector<const Node*> operands,
                        const Extent& extent);
  /// The operand itself if that would change nothing.
  const Node* cast(const CType& type, const Node* operand);
  const CType& pointerTo(const CType& type);
  void report(Diagnostic::Severity severity, std::string message, const Extent& extent);
};

/// Visits a node and all below it, with initialisers and annotations, parents first.
void walk(const Node& node, const std::function<void(const Node&)>& visit);
bool contains(const Node& node, const std::function<bool(const Node&)>& test);
/// The variable that an lvalue is a part of, unless it goes through a pointer.
const Declaration* rootOf(const Node& lvalue);
const Node& withoutCasts(const Node& node);
/// The variables that assignments under a node name.
std::set<const Declaration*> assignedIn(const Node& node);

} // namespace invgen::frontend
