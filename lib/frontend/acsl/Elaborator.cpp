#include "frontend/acsl/Elaborator.h"

#include "frontend/Limits.h"
#include "frontend/syntax/Fold.h"
#include "frontend/syntax/Literal.h"

#include <llvm/Support/SaveAndRestore.h>

#include <algorithm>
#include <utility>

namespace invgen::frontend::acsl {

using Kind = Node::Kind;

namespace {

/// `>` and `>=` swap their operands.
const std::map<std::string, Op> binaryOperators = {
    {"+", Op::Add},        {"-", Op::Subtract},   {"*", Op::Multiply},    {"/", Op::Divide},
    {"%", Op::Remainder},  {"<<", Op::ShiftLeft}, {">>", Op::ShiftRight}, {"&", Op::BitAnd},
    {"|", Op::BitOr},      {"^", Op::BitXor},     {"<", Op::Less},        {">", Op::Less},
    {"<=", Op::LessEqual}, {">=", Op::LessEqual}, {"==", Op::Equal},      {"!=", Op::NotEqual},
    {"&&", Op::And},       {"||", Op::Or},        {"<==>", Op::Equal},    {"^^", Op::NotEqual}};

/// The path to a field, through any anonymous structs and unions.
std::vector<const Field*> findField(const CType& type, const std::string& name) {
  for (const Field& field : type.fields) {
    if (field.name == name)
      return {&field};
    if (field.name.empty())
      if (auto path = findField(*field.type, name); !path.empty()) {
        path.insert(path.begin(), &field);
        return path;
      }
  }
  return {};
}

void requireIntegral(const Node& node) {
  if (!node.type->scalar.isIntegral())
    throw InputError("an integer is needed here", node.extent);
}

} // namespace

Clause Elaborator::clause(const Term& term, const std::vector<TermPointer>& premises) {
  Clause result{.condition = predicate(term), .extent = term.extent};
  if (!premises.empty())
    result.condition = implication(conjunction(premises, setting_.result != nullptr, term.extent),
                                   result.condition, term.extent);
  addAxioms(result);
  return result;
}

const Node* Elaborator::conjunction(const std::vector<TermPointer>& terms, bool atStart,
                                    const Extent& extent) {
  const llvm::SaveAndRestore time(moment_, Moment{atStart});
  std::vector<const Node*> parts;
  for (const TermPointer& term : terms)
    parts.push_back(predicate(*term));
  return combine(Op::And, std::move(parts), extent);
}

const Node* Elaborator::operation(Op op, std::vector<const Node*> operands, const Extent& extent) {
  const bool isTest = op >= Op::Less && op <= Op::Or;
  const CType& type = isTest ? CType::boolean() : *operands.back()->type;
  return setting_.unit->operation(op, type, std::move(operands), extent);
}

const Node* Elaborator::implication(const Node* premise, const Node* conclusion,
                                    const Extent& extent) {
  return operation(Op::Or, {operation(Op::Not, {premise}, extent), conclusion}, extent);
}

const Node* Elaborator::library(const std::string& name, std::vector<const Node*> operands,
                                const Extent& extent) {
  for (const Node*& operand : operands)
    operand = coerce(CType::real(), operand);
  return setting_.unit->add({.kind = Kind::Operation,
                             .type = &CType::real(),
                             .children = std::move(operands),
                             .op = Op::Library,
                             .name = name,
                             .extent = extent});
}

const Node* Elaborator::integer(const Rational& value, const Extent& extent) {
  return setting_.unit->constant(CType::integer(), value, extent);
}

const Node* Elaborator::arbitrary(const CType& type, const std::string& what,
                                  const Extent& extent) {
  if (!isQuiet_)
    setting_.unit->report(Diagnostic::Severity::Warning,
                          what + " is not modelled, so its value is taken as unknown", extent);
  return setting_.unit->add(
      {.kind = Kind::Arbitrary, .type = &type, .name = what, .extent = extent});
}

const Node* Elaborator::node(const Term& term) {
  if (++work_ > limits::annotationSize || ++depth_ > limits::nesting)
    throw InputError("this annotation expands past the limits of " +
                         std::to_string(limits::annotationSize) + " operators and " +
                         std::to_string(limits::nesting) + " levels",
                     term.extent);
  const Node* result = [&] {
    switch (term.kind) {
    case Term::Kind::Number:
    case Term::Kind::Character:
      return literal(term);
    case Term::Kind::Name:
      return name(term);
    case Term::Kind::Unary:
      return unary(term);
    case Term::Kind::Binary:
      return binary(term);
    case Term::Kind::Conditional:
      return conditional(term);
    case Term::Kind::Cast:
      return coerce(typeOf(term.type), value(term.operand(0)));
    case Term::Kind::SizeOf:
      return sizeOf(term);
    case Term::Kind::Index:
      return element(node(term.operand(0)), number(term.operand(1)), term.extent);
    case Term::Kind::Member:
      return member(node(term.operand(0)), term);
    case Term::Kind::Call:
      return call(term);
    case Term::Kind::Quantifier:
      if (term.text == "\\lambda")
        throw InputError("\\lambda belongs in \\sum, \\product, \\numof, \\max or \\min",
                         term.extent);
      return quantifier(term, 0);
    case Term::Kind::Let:
      return with(term.text, value(term.operand(0)), term.operand(1));
    default:
      throw InputError("a range is not allowed here", term.extent);
    }
  }();
  --depth_;
  if (result->weight > limits::annotationSize)
    throw InputError("this annotation expands past the limit of " +
                         std::to_string(limits::annotationSize) + " operators",
                     term.extent);
  return result;
}

const Node* Elaborator::valueOf(const Node* node) {
  if (!node->isLvalue())
    return node;
  const CType& type = *node->type;
  if (type.isArray() && momentOf(*node) != moment_)
    return arbitrary(setting_.unit->pointerTo(*type.element), "an earlier array as a pointer",
                     node->extent);
  if (type.isArray())
    return addressOf(node, *type.element, node->extent);
  if (!type.isScalar() || type.isVolatile)
    return arbitrary(type.isScalar() ? type : CType::real(),
                     type.isVolatile ? "a volatile read in an annotation"
                                     : "a value of type '" + type.spelling + "'",
                     node->extent);
  return readAt(node, momentOf(*node));
}

const Node* Elaborator::numberOf(const Node* node) {
  if (!node->type->isNumber())
    throw InputError("a number is needed here", node->extent);
  return setting_.unit->cast(node->type->scalar.isIntegral() ? CType::integer() : CType::real(),
                             node);
}

const Node* Elaborator::coerce(const CType& type, const Node* node) {
  if (!type.isScalar())
    return arbitrary(CType::real(), "a conversion to '" + type.spelling + "'", node->extent);
  return setting_.unit->cast(type, node);
}

void Elaborator::unify(const Node*& left, const Node*& right) {
  left = numberOf(left);
  right = numberOf(right);
  if (left->type != right->type) {
    left = coerce(CType::real(), left);
    right = coerce(CType::real(), right);
  }
}

const CType& Elaborator::typeOf(const TypeName& name) {
  const std::string& first = name.words.front();
  const CType* type = setting_.scope->typeNamed(name.words);
  if (type == nullptr && name.words.size() == 1 && isOneOf(first, "integer real boolean"))
    type = first == "integer" ? &CType::integer()
           : first == "real"  ? &CType::real()
                              : &CType::boolean();
  if (type == nullptr)
    throw InputError("unknown type '" + name.extent.text() + "' in this annotation", name.extent);
  for (unsigned i = 0; i < name.pointers; ++i)
    type = &setting_.unit->pointerTo(*type);
  return *type;
}

const Node* Elaborator::literal(const Term& term) {
  if (term.kind == Term::Kind::Character) {
    if (const std::optional<Rational> code = parseCharacter(term.text))
      return integer(*code, term.extent);
    throw InputError("this character constant is malformed, or not ASCII", term.extent);
  }
  std::optional<Literal> literal = parseLiteral(term.text);
  if (!literal)
    throw InputError("this number is malformed, or its digits or exponent pass the limit of " +
                         std::to_string(limits::literalDigits),
                     term.extent);
  if (literal->floatBits != 0 && !setting_.realFloats)
    literal->value = roundToFloat(literal->value, literal->floatBits);
  return setting_.unit->constant(literal->isInteger ? CType::integer() : CType::real(),
                                 literal->value, term.extent);
}

const Node* Elaborator::name(const Term& term) {
  TranslationUnit& unit = *setting_.unit;
  const std::string& text = term.text;
  if (const auto bound = bindings_.find(text); bound != bindings_.end())
    return bound->second;
  if (text == "\\true" || text == "\\false")
    return unit.constant(CType::boolean(), text == "\\true" ? 1 : 0, term.extent);
  if (text == "\\null")
    return unit.cast(unit.pointerTo(CType::none()), integer(0, term.extent));
  if (text == "\\pi" || text == "\\e")
    return arbitrary(CType::real(), "'" + text + "'", term.extent);
  if (text == "\\result") {
    if (setting_.result == nullptr || setting_.result->kind == CType::Kind::Void || inTheory_)
      throw InputError("\\result belongs in the 'ensures' of a function that returns a value",
                       term.extent);
    return unit.add({.kind = Kind::Result, .type = setting_.result, .extent = term.extent});
  }
  const Scope::Meaning meaning = setting_.scope->lookUp(text, inTheory_);
  if (const auto* variable = std::get_if<const Declaration*>(&meaning))
    return unit.add({.kind = Kind::Variable,
                     .type = (*variable)->type,
                     .declaration = *variable,
                     .extent = term.extent});
  if (const auto* enumerator = std::get_if<Rational>(&meaning))
    return integer(*enumerator, term.extent);
  if (setting_.theory->functions.contains(text))
    return call(term);
  throw InputError("unknown name '" + text + "' in this annotation", term.extent);
}

const Node* Elaborator::unary(const Term& term) {
  const Term& operand = term.operand(0);
  if (term.text == "!")
    return operation(Op::Not, {predicate(operand)}, term.extent);
  if (term.text == "*")
    return dereference(value(operand), term.extent);
  if (term.text == "&") {
    const Node* lvalue = node(operand);
    if (!lvalue->isLvalue())
      throw InputError("this has no address", operand.extent);
    return addressOf(lvalue, *lvalue->type, term.extent);
  }
  const Node* result = number(operand);
  if (term.text == "+")
    return result;
  const Node* negated = operation(Op::Negate, {result}, term.extent);
  if (term.text == "-")
    return negated;
  requireIntegral(*result);
  return operation(Op::Subtract, {negated, integer(1, term.extent)}, term.extent);
}

const Node* Elaborator::binary(const Term& term) {
  const std::string& symbol = term.text;
  if (isOneOf(symbol, "< <= > >= == !="))
    return comparison(term);
  if (!isOneOf(symbol, "&& || ==> <==> ^^"))
    return arithmetic(term);
  const Node* left = predicate(term.operand(0));
  const Node* right = predicate(term.operand(1));
  if (symbol == "<==>" || symbol == "^^")
    unify(left, right);
  if (symbol == "==>")
    return implication(left, right, term.extent);
  return operation(binaryOperators.at(symbol), {left, right}, term.extent);
}

const Node* Elaborator::comparison(const Term& term) {
  const Node* left = value(term.operand(0));
  const Node* right = value(term.operand(1));
  if (left->type->isPointer() && constantValue(*right) == Rational())
    right = coerce(*left->type, right);
  else if (right->type->isPointer() && constantValue(*left) == Rational())
    left = coerce(*right->type, left);
  if (!left->type->isPointer() || !right->type->isPointer())
    unify(left, right);
  if (term.text[0] == '>')
    std::swap(left, right);
  return operation(binaryOperators.at(term.text), {left, right}, term.extent);
}

const Node* Elaborator::arithmetic(const Term& term) {
  const Node* left = value(term.operand(0));
  const Node* right = value(term.operand(1));
  if (term.text == "**")
    return power(numberOf(left), numberOf(right), term.extent);
  const Op op = binaryOperators.at(term.text);
  if (op == Op::Add && right->type->isPointer())
    std::swap(left, right);
  if (left->type->isPointer() && (op == Op::Add || op == Op::Subtract)) {
    const bool isDistance = op == Op::Subtract && right->type->isPointer();
    if (!isDistance)
      requireIntegral(*(right = numberOf(right)));
    return setting_.unit->add({.kind = isDistance ? Kind::Distance : Kind::Advance,
                               .type = isDistance ? &CType::integer() : left->type,
                               .children = {left, right},
                               .op = op,
                               .extent = term.extent});
  }
  unify(left, right);
  if (op >= Op::Remainder && !left->type->scalar.isIntegral())
    throw InputError("the operands of '" + term.text + "' must be integers", term.extent);
  return operation(op, {left, right}, term.extent);
}

const Node* Elaborator::power(const Node* base, const Node* exponent, const Extent& extent) {
  const std::optional<Rational> count = constantValue(*exponent);
  if (!count || !count->isInteger())
    return library("pow", {base, exponent}, extent);
  if (count->abs() > limits::exponent &&
      !(constantValue(*base) && count->abs() < limits::literalDigits))
    throw InputError("this power is past the degree limit of " + std::to_string(limits::exponent),
                     extent);
  if (*count < 0)
    base = coerce(CType::real(), base);
  const Node* one = setting_.unit->constant(*base->type, 1, extent);
  const Node* product =
      count->isZero()
          ? one
          : combine(Op::Multiply, std::vector<const Node*>(*count->abs().toInt64(), base), extent);
  return *count < 0 ? operation(Op::Divide, {one, product}, extent) : product;
}

const Node* Elaborator::conditional(const Term& term) {
  const Node* condition = predicate(term.operand(0));
  const Node* then = value(term.operand(1));
  const Node* otherwise = value(term.operand(2));
  const bool arePointers = then->type->isPointer() && otherwise->type->isPointer();
  if (!arePointers && (then->type != &CType::boolean() || otherwise->type != &CType::boolean()))
    unify(then, otherwise);
  return operation(Op::Select, {condition, then, otherwise}, term.extent);
}

const Node* Elaborator::addressOf(const Node* lvalue, const CType& type, const Extent& extent) {
  keepInMemory(*lvalue);
  return setting_.unit->add({.kind = Kind::AddressOf,
                             .type = &setting_.unit->pointerTo(type),
                             .children = {lvalue},
                             .extent = extent});
}

const Node* Elaborator::dereference(const Node* pointer, const Extent& extent) {
  if (!pointer->type->isPointer())
    throw InputError("a pointer is needed here", pointer->extent);
  return setting_.unit->add({.kind = Kind::Dereference,
                             .type = pointer->type->element,
                             .children = {pointer},
                             .extent = extent});
}

const Node* Elaborator::element(const Node* base, const Node* index, const Extent& extent) {
  requireIntegral(*index);
  const bool isArray = base->type->isArray();
  const Node* first = isArray ? base : valueOf(base);
  if (!isArray && !first->type->isPointer())
    throw InputError("an array or a pointer is needed here", base->extent);
  const Node* result = setting_.unit->add({.kind = isArray ? Kind::Element : Kind::Advance,
                                           .type = isArray ? base->type->element : first->type,
                                           .children = {first, index},
                                           .op = Op::Add,
                                           .extent = extent});
  return isArray ? result : dereference(result, extent);
}

const Node* Elaborator::member(const Node* base, const Term& term) {
  const std::vector<const Field*> path = findField(*base->type, term.text);
  if (path.empty())
    throw InputError("'" + base->type->spelling + "' has no member '" + term.text + "'",
                     term.extent);
  for (const Field* field : path)
    base = setting_.unit->add({.kind = Kind::Member,
                               .type = field->type,
                               .children = {base},
                               .name = field->name,
                               .offset = field->offset,
                               .extent = term.extent});
  return base;
}

const Node* Elaborator::sizeOf(const Term& term) {
  const CType& type = term.operands.empty() ? typeOf(term.type) : *node(term.operand(0))->type;
  return type.size > 0 ? integer(type.size, term.extent)
                       : arbitrary(CType::integer(), "this size", term.extent);
}

} // namespace invgen::frontend::acsl
