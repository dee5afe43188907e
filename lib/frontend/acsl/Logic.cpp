// The part of the Elaborator that expands calls, quantifiers and axioms.

#include "frontend/acsl/Elaborator.h"
#include "frontend/syntax/Bindings.h"
#include "frontend/syntax/Fold.h"

#include <llvm/Support/SaveAndRestore.h>

#include <algorithm>
#include <utility>

namespace invgen::frontend::acsl {

using Kind = Node::Kind;

namespace {

/// The most copies of a term that quantifiers may make.
constexpr std::size_t mostCopies = 1024;
constexpr int mostIntegerElements = 64;

bool readsOnlyIntegers(const Node& node) {
  const auto isElement = [](const Node& part) {
    return part.kind == Node::Kind::Element || part.kind == Node::Kind::Dereference;
  };
  const auto isOther = [](const Node& part) {
    return part.kind == Node::Kind::Arbitrary || part.kind == Node::Kind::Call ||
           (part.kind == Node::Kind::Read && part.type->isPointer() &&
            part.child(0).kind != Node::Kind::Variable) ||
           (part.type->isNumber() && !part.type->scalar.isIntegral()) || part.type->isVolatile;
  };
  return contains(node, isElement) && !contains(node, isOther);
}
constexpr std::size_t mostApplications = 64;

void requireArguments(const Term& term, std::size_t count) {
  if (term.operands.size() != count)
    throw InputError("'" + term.text + "' takes " + std::to_string(count) +
                         (count == 1 ? " argument" : " arguments"),
                     term.extent);
}

void collectConjuncts(const Term& term, std::vector<const Term*>& conjuncts) {
  if (!term.isBinary("&&")) {
    conjuncts.push_back(&term);
    return;
  }
  collectConjuncts(term.operand(0), conjuncts);
  collectConjuncts(term.operand(1), conjuncts);
}

/// The conditions outside which the body of a quantifier does not matter.
std::vector<const Term*> guardsOf(const Term& quantifier) {
  std::vector<const Term*> guards;
  const Term* body = &quantifier.operand(0);
  if (quantifier.text == "\\exists")
    collectConjuncts(*body, guards);
  else
    for (; body->isBinary("==>"); body = &body->operand(1))
      collectConjuncts(body->operand(0), guards);
  return guards;
}

/// The names and calls under a term that are spelt so, from left to right.
std::vector<const Term*> usesOf(const std::string& name, const Term& term) {
  std::vector<const Term*> uses;
  std::set<const Term*> seen;
  const std::function<void(const Term&)> search = [&](const Term& part) {
    if ((part.kind == Term::Kind::Name || part.kind == Term::Kind::Call) && part.text == name)
      uses.push_back(&part);
    for (const TermPointer& operand : part.operands)
      if (seen.insert(operand.get()).second)
        search(*operand);
  };
  search(term);
  return uses;
}

bool mentions(const Term& term, const std::string& name) { return !usesOf(name, term).empty(); }

} // namespace

const Node* Elaborator::combine(Op op, std::vector<const Node*> parts, const Extent& extent) {
  if (parts.empty())
    return setting_.unit->constant(CType::boolean(), op == Op::And ? 1 : 0, extent);
  // Pairing neighbours keeps the tree shallow.
  while (parts.size() > 1) {
    std::vector<const Node*> pairs;
    for (std::size_t i = 0; i < parts.size(); i += 2)
      pairs.push_back(i + 1 < parts.size() ? operation(op, {parts[i], parts[i + 1]}, extent)
                                           : parts[i]);
    parts = std::move(pairs);
  }
  return parts.front();
}

const Node* Elaborator::with(const std::string& name, const Node* value, const Term& term) {
  const llvm::SaveAndRestore outer(bindings_);
  bindings_[name] = value;
  return this->value(term);
}

const Node* Elaborator::instance(const Term& term, Bindings bindings, Moments moments) {
  const llvm::SaveAndRestore outer(bindings_, std::move(bindings));
  const llvm::SaveAndRestore time(moment_, moments.at("Here"));
  const llvm::SaveAndRestore labels(moments_, std::move(moments));
  const llvm::SaveAndRestore theory(inTheory_, true);
  return value(term);
}

const Node* Elaborator::definitionAt(const Item& function, const Node& application,
                                     Moments moments) {
  Bindings arguments;
  for (std::size_t i = 0; i < function.parameters.size(); ++i)
    arguments[function.parameters[i].name] = application.children[i];
  return coerce(*application.type,
                instance(*function.terms[0], std::move(arguments), std::move(moments)));
}

const Node* Elaborator::call(const Term& term) {
  const auto function = setting_.theory->functions.find(term.text);
  if (function != setting_.theory->functions.end())
    return apply(function->second, term);
  if (!isOneOf(term.text, "\\old \\at"))
    return builtin(term);
  requireArguments(term, term.text == "\\old" ? 1 : 2);
  return atLabel(term);
}

const Node* Elaborator::builtin(const Term& term) {
  const Extent& extent = term.extent;
  // The paper's style has no backslashes.
  const std::string name = term.text.substr(term.text.starts_with('\\') ? 1 : 0);
  if (term.text == "\\separated")
    return separated(term);
  if (isOneOf(term.text, "\\valid \\valid_read") && setting_.unit->options.checkMemory &&
      !moment_.isEarlier)
    return valid(term);
  if (isOneOf(term.text, "\\valid \\valid_read \\initialized \\fresh \\freeable"))
    return arbitrary(CType::boolean(), "'" + term.text + "' inside a formula", extent);
  const bool isExtremum = isOneOf(name, "min max") && term.operands.size() == 3;
  if (isOneOf(term.text, "\\sum \\product \\numof") ||
      (isExtremum && term.operand(2).text == "\\lambda")) {
    requireArguments(term, 3);
    return aggregate(term);
  }
  if (isExtremum || isOneOf(term.text, "\\block_length \\offset \\round_error \\exact"))
    return arbitrary(CType::integer(), "'" + term.text + "'", extent);
  const bool isBinary = isOneOf(name, "min max fmin fmax pow atan2 hypot");
  if (!isBinary && !isOneOf(name, "abs fabs sqrt floor ceil exp log log10 sin cos tan asin acos "
                                  "atan sinh cosh tanh is_finite is_NaN is_infinite"))
    throw InputError("unknown logic function '" + term.text + "' in this annotation", extent);
  requireArguments(term, isBinary ? 2 : 1);
  const Node* a = number(term.operand(0));
  const Node* b = isBinary ? number(term.operand(1)) : a;
  if (name == "pow")
    return power(coerce(CType::real(), a), b, extent);
  unify(a, b);
  if (isOneOf(name, "abs fabs"))
    return operation(Op::Abs, {a}, extent);
  if (isOneOf(name, "min max fmin fmax"))
    return operation(name.ends_with('n') ? Op::Min : Op::Max, {a, b}, extent);
  a = coerce(CType::real(), a);
  if (name == "sqrt")
    return operation(Op::Sqrt, {a}, extent);
  if (isOneOf(name, "floor ceil"))
    return coerce(CType::integer(), operation(name == "ceil" ? Op::Ceil : Op::Floor, {a}, extent));
  if (name == "is_NaN")
    return operation(Op::NotEqual, {a, a}, extent);
  if (name.starts_with("is_")) {
    if (setting_.realFloats)
      return setting_.unit->constant(CType::boolean(), name == "is_finite" ? 1 : 0, extent);
    const Node* infinity = setting_.unit->constant(CType::real(), infinityAsReal(), extent);
    return operation(name == "is_finite" ? Op::Less : Op::Equal,
                     {operation(Op::Abs, {a}, extent), infinity}, extent);
  }
  return library(name, isBinary ? std::vector{a, b} : std::vector{a}, extent);
}

const Node* Elaborator::argument(const Binder& parameter, const Term& term) {
  const CType& wanted = typeOf(parameter.type);
  const Node* given = wanted.isScalar() ? value(term) : node(term);
  const bool loses = wanted.isNumber() && wanted.scalar.isIntegral() &&
                     !(given->type->isNumber() && given->type->scalar.isIntegral());
  if (loses || (!wanted.isNumber() && given->type->kind != wanted.kind))
    throw InputError("this argument is no '" + wanted.spelling + "'", term.extent);
  if (wanted.isScalar())
    return coerce(wanted, given);
  frozen_.emplace(given, momentOf(*given));
  return given;
}

const Node* Elaborator::apply(const Item& function, const Term& term) {
  requireArguments(term, function.parameters.size());
  const CType& type = typeOf(function.result);
  Node application{.kind = Kind::Operation, .type = &type, .op = Op::Apply, .name = function.name};
  application.extent = term.extent;
  bool isNumeric = type.isNumber() && !function.readsMemory;
  for (std::size_t i = 0; i < term.operands.size(); ++i) {
    application.children.push_back(argument(function.parameters[i], term.operand(i)));
    isNumeric &= application.child(i).type->isNumber();
  }
  const auto unknown = [&](const std::string& why) {
    return arbitrary(type.isScalar() ? type : CType::real(), "'" + function.name + "'" + why,
                     term.extent);
  };
  const std::optional<Moments> moments = momentsOf(function, term);
  if (!moments)
    return unknown(" at these labels");
  const bool isDefined = !function.terms.empty();
  if (isDefined && !mentions(*function.terms[0], function.name))
    return definitionAt(function, application, *moments);
  bool hasMeasure = false;
  const Node* computed = isDefined && !(isNumeric && inAxiom_)
                             ? recursion({&function, application, *moments}, hasMeasure)
                             : nullptr;
  // Axioms can say more of a function of numbers than a Recursion does.
  const auto isAbout = [&](const Item& axiom) { return mentions(*axiom.terms[0], function.name); };
  if (computed != nullptr &&
      (!isNumeric || withoutCasts(*computed).op == Op::Recur ||
       (hasMeasure && std::ranges::none_of(setting_.theory->axioms, isAbout))))
    return computed;
  if (!isNumeric)
    return unknown(isDefined ? ", whose recursion changes more than integers,"
                             : ", which reads memory and has no definition,");
  const Node* applied = setting_.unit->add(std::move(application));
  if (!isOpen(*applied))
    applications_.push_back(applied);
  if (computed == nullptr)
    return applied;
  computed_.insert(applied);
  return operation(Op::Explained, {computed, applied}, term.extent);
}

bool Elaborator::check(const Item& item) {
  isQuiet_ = true;
  Bindings parameters;
  for (const Binder& parameter : item.parameters) {
    const CType& type = typeOf(parameter.type);
    parameters[parameter.name] =
        type.isScalar()
            ? arbitrary(type, "", item.extent)
            : dereference(arbitrary(setting_.unit->pointerTo(type), "", item.extent), item.extent);
  }
  if (item.kind == Item::Kind::Logic)
    typeOf(item.result);
  return !item.terms.empty() &&
         contains(*instance(*item.terms[0], std::move(parameters), allPresent(item)),
                  [](const Node& node) { return node.kind == Kind::Read; });
}

/// Follows the guards from a bound variable, through other bound variables, to constants.
/// Bounds that are too wide do no harm, as the guards stay in the body.
Elaborator::Bounds Elaborator::boundsOf(const Term& quantifier, std::size_t binder) {
  std::set<std::string> unbound;
  for (std::size_t i = binder; i < quantifier.binders.size(); ++i)
    unbound.insert(quantifier.binders[i].name);
  const auto limit = [&](bool upper) -> std::optional<Rational> {
    std::vector<std::string> chain{quantifier.binders[binder].name};
    for (std::size_t next = 0; next < chain.size(); ++next)
      for (const Term* guard : guardsOf(quantifier)) {
        if (guard->kind != Term::Kind::Binary || !isOneOf(guard->text, "< <= > >="))
          continue;
        const std::size_t side = (guard->text[0] == '<') == upper ? 0 : 1;
        const Term& other = guard->operand(1 - side);
        if (guard->operand(side).kind != Term::Kind::Name ||
            guard->operand(side).text != chain[next])
          continue;
        if (std::ranges::none_of(unbound,
                                 [&](const auto& name) { return mentions(other, name); })) {
          if (const std::optional<Rational> bound = constantValue(*number(other)))
            return upper ? bound->floor() : bound->ceil();
        } else if (other.kind == Term::Kind::Name && std::ranges::count(chain, other.text) == 0) {
          chain.push_back(other.text);
        }
      }
    return std::nullopt;
  };
  return {limit(false), limit(true)};
}

const Node* Elaborator::quantifier(const Term& term, std::size_t binder) {
  if (binder == term.binders.size())
    return predicate(term.operand(0));
  const llvm::SaveAndRestore outer(bindings_);
  const std::string& name = term.binders[binder].name;
  const CType& type = typeOf(term.binders[binder].type);
  const bool isIntegral = type.isNumber() && type.scalar.isIntegral();
  Interval range;
  if (isIntegral) {
    const Bounds bounds = boundsOf(term, binder);
    range = intersect(type.scalar.range(), {bounds.low, bounds.high});
  }
  // Over many integers in memory, one instance says what all would.
  const auto isBetterOpen = [&] {
    if (*range.high - *range.low < mostIntegerElements || setting_.unit->options.isVersion1)
      return false;
    const llvm::SaveAndRestore quiet(isQuiet_, true);
    const llvm::SaveAndRestore copies(copies_, mostCopies);
    bindings_[name] = integer(*range.low, term.extent);
    return readsOnlyIntegers(*quantifier(term, binder + 1));
  };
  if (range.isBounded() && (*range.high - *range.low + 1) * copies_ <= mostCopies &&
      !isBetterOpen()) {
    const std::size_t count = range.isEmpty() ? 0 : *(*range.high - *range.low + 1).toInt64();
    const llvm::SaveAndRestore copies(copies_, copies_ * count);
    std::vector<const Node*> parts;
    for (std::size_t i = 0; i < count; ++i) {
      bindings_[name] = integer(*range.low + i, term.extent);
      parts.push_back(quantifier(term, binder + 1));
    }
    return combine(term.text == "\\forall" ? Op::And : Op::Or, std::move(parts), term.extent);
  }
  if (isIntegral)
    return openQuantifier(term, binder, type.scalar.range());
  // The body may still have mistakes to report.
  const bool wasQuiet = std::exchange(isQuiet_, true);
  bindings_[name] = arbitrary(type.isScalar() ? type : CType::real(), name, term.extent);
  quantifier(term, binder + 1);
  isQuiet_ = wasQuiet;
  return arbitrary(CType::boolean(), "a quantifier over '" + type.spelling + "'", term.extent);
}

/// The axiom `\forall n; ... f(n) ...` for the n that makes f(n) the application, or else null.
const Node* Elaborator::axiomAt(const Item& axiom, const Node& application) {
  std::map<std::string, const CType*> variables;
  const Term* body = axiom.terms[0].get();
  for (; body->kind == Term::Kind::Quantifier && body->text == "\\forall"; body = &body->operand(0))
    for (const Binder& binder : body->binders)
      variables[binder.name] = &typeOf(binder.type);
  if (variables.empty())
    return mentions(*body, application.name) ? instance(*body, {}, allPresent(axiom)) : nullptr;
  for (const Term* pattern : usesOf(application.name, *body)) {
    Bindings bindings;
    for (std::size_t i = 0; i < pattern->operands.size() && i < application.children.size(); ++i) {
      const auto variable = variables.find(pattern->operand(i).text);
      if (pattern->operand(i).kind == Term::Kind::Name && variable != variables.end() &&
          variable->second->scalar == application.child(i).type->scalar)
        bindings.emplace(variable->first, application.children[i]);
    }
    if (bindings.size() == variables.size())
      return instance(*body, std::move(bindings), allPresent(axiom));
  }
  return nullptr;
}

void Elaborator::addAxioms(Clause& clause) {
  std::vector<const Node*> applications = std::move(applications_);
  applications.resize(std::min(applications.size(), mostApplications));
  isQuiet_ = inAxiom_ = true;
  for (const Node* application : applications) {
    const auto add = [&](const std::string& name, const Node* fact) {
      std::vector<const Node*> cases{coerce(CType::boolean(), fact)};
      // An axiom about the reals says nothing of NaN.
      for (const Node* argument : application->children)
        if (!argument->type->scalar.isIntegral())
          cases.push_back(operation(Op::NotEqual, {argument, argument}, clause.extent));
      const Node* holds = combine(Op::Or, std::move(cases), clause.extent);
      if (computed_.contains(application))
        holds =
            operation(Op::Explained, {combine(Op::And, {}, clause.extent), holds}, clause.extent);
      clause.axioms.push_back(holds);
      clause.axiomNames.insert(name);
    };
    for (const Item& axiom : setting_.theory->axioms)
      if (const Node* fact = axiomAt(axiom, *application))
        add("the axiom '" + axiom.name + "'", fact);
    const Item& function = setting_.theory->functions.at(application->name);
    if (function.terms.empty())
      continue;
    const Node* left = application;
    const Node* right = definitionAt(function, *application, allPresent(function));
    unify(left, right);
    add("the recursive definition of '" + function.name + "'",
        operation(Op::Equal, {left, right}, clause.extent));
  }
}

} // namespace invgen::frontend::acsl
