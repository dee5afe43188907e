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
};

/// The logic functions, predicates and axioms declared so far.
struct Theory {
  std::map<std::string, Item> functions;
  std::vector<Item> axioms;
};

/// Turns the terms of one clause into typed nodes, whose arithmetic is that of the integers and
/// the reals. It expands definitions and bounded quantifiers. Throws InputError.
class Elaborator {
public:
  struct Setting {
    TranslationUnit* unit = nullptr;
    Scope* scope = nullptr;
    const Theory* theory = nullptr;
    bool realFloats = false;
    /// In an `ensures`, the type of `\result`. There, a parameter stands for its first value.
    const CType* result = nullptr;
  };
  explicit Elaborator(const Setting& setting) : setting_(setting) {}

  /// With a `premise`, the clause that it implies the term if it held at the function's start.
  Clause clause(const Term& term, const std::vector<TermPointer>& premises = {});
  /// The conjunction of some terms.
  const Node* conjunction(const std::vector<TermPointer>& terms, bool atStart,
                          const Extent& extent);
  /// What one term of an `assigns` names.
  std::vector<AssignsClause::Range> locations(const Term& term);
  /// That the pointers in a `\valid` are not null, where they have elements to point to.
  Clause validity(const Term& term, const std::vector<TermPointer>& premises);
  /// Finds the mistakes in a definition or axiom. Tells whether it reads a C variable.
  bool check(const Item& item);

private:
  using Bindings = std::map<std::string, const Node*>;
  struct Bounds {
    std::optional<Rational> low;
    std::optional<Rational> high;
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
  const Node* atLabel(const Term& term);
  const Node* apply(const Item& function, const Term& term);
  /// Elaborates a term of the theory, which sees no local.
  const Node* instance(const Term& term, Bindings bindings);
  const Node* definitionAt(const Item& function, const Node& application);
  const Node* with(const std::string& name, const Node* value, const Term& term);
  const Node* quantifier(const Term& term, std::size_t binder);
  Bounds boundsOf(const Term& quantifier, std::size_t binder);
  const Node* combine(Op op, std::vector<const Node*> parts, const Extent& extent);
  const Node* axiomAt(const Term& axiom, const Node& application);
  void addAxioms(Clause& clause);

  // Locations.cpp
  AssignsClause::Range span(const Node* base, const Term& range);
  std::vector<const Node*> enumerate(const Term& term);
  /// What the pointers in a term such as `p + (0 .. 3)` or `&a[1 .. n]` point to.
  std::vector<AssignsClause::Range> pointees(const Term& term);
  const Node* separated(const Term& term);
  static void keepInMemory(const Node& lvalue);

  Setting setting_;
  Bindings bindings_;
  bool atStart_ = false;
  bool inTheory_ = false;
  bool isQuiet_ = false;
  unsigned depth_ = 0;
  std::size_t work_ = 0;
  /// How many copies of the current term the quantifiers around it make.
  std::size_t copies_ = 1;
  std::vector<const Node*> applications_;
};

} // namespace invgen::frontend::acsl
