#pragma once

#include "frontend/acsl/Syntax.h"
#include "frontend/syntax/Tree.h"

namespace invgen::frontend::acsl {

/// The C names that are visible where an annotation stands.
class Scope {
public:
  virtual ~Scope() = default;
  /// Nothing, a variable, the value of an enumerator, or a typedef.
  using Meaning = std::variant<std::monostate, const Declaration*, Rational, const CType*>;
  virtual Meaning lookUp(const std::string& name, bool globalOnly) = 0;
  /// The type with a name such as `unsigned long` or `struct filter`, or null.
  virtual const CType* typeNamed(const std::vector<std::string>& words) = 0;
  /// An earlier label of the function, the LoopEntry or LoopCurrent of the nearest loop, or null.
  virtual const Label* labelNamed(const std::string& name) = 0;
};

/// The logic functions, predicates and axioms declared so far.
struct Theory {
  std::map<std::string, Item> functions;
  std::vector<Item> axioms;
};

/// Turns the terms of one clause into typed nodes, whose arithmetic is that of the integers and
/// the reals. It expands plain definitions and small quantifiers. Throws InputError.
class Elaborator {
public:
  struct Setting {
    TranslationUnit* unit = nullptr;
    Scope* scope = nullptr;
    const Theory* theory = nullptr;
    bool realFloats = false;
    /// In an `ensures`, the type of `\result`. There, a parameter stands for its first value.
    const CType* result = nullptr;
    bool isAtLoopHead = false;
  };
  explicit Elaborator(const Setting& setting) : setting_(setting) {}

  /// With a `premise`, the clause that it implies the term if it held at the function's start.
  Clause clause(const Term& term, const std::vector<TermPointer>& premises = {});
  /// The conjunction of some terms.
  const Node* conjunction(const std::vector<TermPointer>& terms, bool atStart,
                          const Extent& extent);
  /// What one term of an `assigns` names.
  std::vector<AssignsClause::Range> locations(const Term& term);
  /// That the pointers in a `\valid` are not null, where they have elements to point to, and
  /// that its ranges are no larger than an object can be.
  Clause validity(const Term& term, const std::vector<TermPointer>& premises);
  /// Finds the mistakes in a definition or axiom. Tells whether it reads a C variable.
  bool check(const Item& item);

private:
  using Bindings = std::map<std::string, const Node*>;
  struct Bounds {
    std::optional<Rational> low;
    std::optional<Rational> high;
  };

  /// The state in which a term is read.
  struct Moment {
    bool isEarlier = false;
    /// Null for the start of the function.
    const Label* label = nullptr;
    bool operator==(const Moment&) const = default;
  };
  using Moments = std::map<std::string, Moment>;
  /// A use of a logic function.
  struct Use {
    const Item* function = nullptr;
    /// An Apply.
    Node application;
    /// What the labels in its definition mean. `Here` is one.
    Moments moments;
  };
  /// A recursive definition, while it is being elaborated.
  struct Unfolding {
    const Use* use = nullptr;
    std::uint64_t id = 0;
    std::vector<const Node*> calls;
    /// Its calls of itself change integers only.
    bool isRegular = true;
  };

  // Elaborator.cpp
  /// An lvalue or a value.
  const Node* node(const Term& term);
  const Node* value(const Term& term) { return valueOf(node(term)); }
  const Node* number(const Term& term) { return numberOf(value(term)); }
  const Node* predicate(const Term& term) { return coerce(CType::boolean(), value(term)); }
  const Node* valueOf(const Node* node);
  const Node* numberOf(const Node* node);
  const Node* coerce(const CType& type, const Node* node);
  const Node* literal(const Term& term);
  const Node* name(const Term& term);
  const Node* unary(const Term& term);
  const Node* binary(const Term& term);
  const Node* comparison(const Term& term);
  const Node* arithmetic(const Term& term);
  const Node* power(const Node* base, const Node* exponent, const Extent& extent);
  const Node* conditional(const Term& term);
  const Node* element(const Node* base, const Node* index, const Extent& extent);
  const Node* addressOf(const Node* lvalue, const CType& type, const Extent& extent);
  const Node* dereference(const Node* pointer, const Extent& extent);
  const Node* member(const Node* base, const Term& term);
  const Node* sizeOf(const Term& term);
  const CType& typeOf(const TypeName& name);
  /// Converts two numbers to one type.
  void unify(const Node*& left, const Node*& right);
  const Node* operation(Op op, std::vector<const Node*> operands, const Extent& extent);
  const Node* implication(const Node* premise, const Node* conclusion, const Extent& extent);
  /// A function of the reals, such as `sin`.
  const Node* library(const std::string& name, std::vector<const Node*> operands,
                      const Extent& extent);
  const Node* integer(const Rational& value, const Extent& extent);
  /// A value that is not modelled, with a warning.
  const Node* arbitrary(const CType& type, const std::string& what, const Extent& extent);

  // Logic.cpp
  const Node* call(const Term& term);
  const Node* builtin(const Term& term);
  const Node* apply(const Item& function, const Term& term);
  const Node* argument(const Binder& parameter, const Term& term);
  /// Elaborates a term of the theory, which sees no local.
  const Node* instance(const Term& term, Bindings bindings, Moments moments);
  const Node* definitionAt(const Item& function, const Node& application, Moments moments);
  const Node* with(const std::string& name, const Node* value, const Term& term);
  const Node* quantifier(const Term& term, std::size_t binder);
  Bounds boundsOf(const Term& quantifier, std::size_t binder);
  const Node* combine(Op op, std::vector<const Node*> parts, const Extent& extent);
  const Node* axiomAt(const Item& axiom, const Node& application);
  void addAxioms(Clause& clause);

  // Labels.cpp
  const Node* atLabel(const Term& term);
  [[nodiscard]] std::optional<Moment> momentNamed(const std::string& label) const;
  /// For the labels of a definition or axiom, all the present moment.
  [[nodiscard]] Moments allPresent(const Item& item) const;
  /// Nothing if a label is not known.
  [[nodiscard]] std::optional<Moments> momentsOf(const Item& function, const Term& call) const;
  /// The moment whose value an lvalue stands for.
  [[nodiscard]] Moment momentOf(const Node& lvalue) const;
  const Node* readAt(const Node* lvalue, Moment moment);

  // Binders.cpp
  /// Gives the first of some new ids.
  [[nodiscard]] std::uint64_t newBounds(std::size_t count) const;
  const Node* binding(Op op, const CType& type, std::uint64_t id, std::vector<const Node*> children,
                      const Extent& extent);
  const Node* bound(std::uint64_t id, const Extent& extent);
  const Node* openQuantifier(const Term& term, std::size_t binder, const Interval& values);
  /// `\sum`, `\product`, `\numof`, `\max` or `\min` of a `\lambda`.
  const Node* aggregate(const Term& term);
  const Node* folded(const Term& term, Op op, const Node* low, const Node* high);
  const Node* summand(const Term& term, const Node* index);
  /// The Recursion or Recur for a use of a recursive function, or null.
  const Node* recursion(const Use& use, bool& hasMeasure);
  const Node* recursiveCall(Unfolding& unfolding, const Use& use);
  [[nodiscard]] static std::optional<std::string> spelling(const Use& use);

  // Locations.cpp
  AssignsClause::Range span(const Node* base, const Term& range);
  std::vector<const Node*> enumerate(const Term& term);
  /// What the pointers in a term such as `p + (0 .. 3)` or `&a[1 .. n]` point to.
  std::vector<AssignsClause::Range> pointees(const Term& term);
  const Node* separated(const Term& term);
  /// A `\valid` or a `\valid_read`, where memory is checked.
  const Node* valid(const Term& term);
  static void keepInMemory(const Node& lvalue);

  Setting setting_;
  Bindings bindings_;
  Moment moment_;
  Moments moments_;
  /// The structs and arrays that stand for their values at some moment.
  std::map<const Node*, Moment> frozen_;
  std::vector<Unfolding*> unfoldings_;
  bool inAxiom_ = false;
  bool inTheory_ = false;
  bool isQuiet_ = false;
  unsigned depth_ = 0;
  std::size_t work_ = 0;
  /// How many copies of the current term the quantifiers around it make.
  std::size_t copies_ = 1;
  std::vector<const Node*> applications_;
  /// Those among them that runs compute by their definitions.
  std::set<const Node*> computed_;
};

} // namespace invgen::frontend::acsl
