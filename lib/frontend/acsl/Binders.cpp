// The part of the Elaborator that binds Integers: in quantifiers, in sums and the like, and in
// recursive definitions.

#include "frontend/acsl/Elaborator.h"
#include "frontend/acsl/Guards.h"
#include "frontend/syntax/Bindings.h"
#include "frontend/syntax/Fold.h"

#include <fmt/format.h>
#include <llvm/Support/SaveAndRestore.h>

#include <algorithm>

namespace invgen::frontend::acsl {

namespace {

/// A sum of so few terms is written out, as a loop of so few rounds is.
constexpr std::size_t mostSummands = 64;

bool isInteger(const CType& type) { return type.isNumber() && type.scalar.isIntegral(); }

const CType& exactTypeOf(const CType& number) {
  return isInteger(number) ? CType::integer() : CType::real();
}

/// Whether one argument is another, passed on to a parameter of the same type.
bool passesOn(const Node& inner, const Node& outer) {
  return &inner == &outer ||
         (inner.kind == Node::Kind::Cast && inner.type->isPointer() && &inner.child(0) == &outer);
}

/// The variable whose value, or whose first element's address, a node is.
const Declaration* variableIn(const Node& node) {
  const Node* part = &withoutCasts(node);
  if (part->kind == Node::Kind::Old && part->label == nullptr &&
      part->child(0).child(0).kind == Node::Kind::Variable &&
      part->child(0).child(0).declaration->storage == Declaration::Storage::Parameter)
    part = &part->child(0);
  const bool decays = part->kind == Node::Kind::AddressOf && part->child(0).type->isArray();
  return part->kind == Node::Kind::Read || decays ? part->child(0).declaration : nullptr;
}

} // namespace

std::uint64_t Elaborator::newBounds(std::size_t count) const {
  return std::exchange(setting_.unit->bounds,
                       setting_.unit->bounds + std::max<std::size_t>(count, 1));
}

const Node* Elaborator::binding(Op op, const CType& type, std::uint64_t id,
                                std::vector<const Node*> children, const Extent& extent) {
  return setting_.unit->add({.kind = Node::Kind::Binding,
                             .type = &type,
                             .children = std::move(children),
                             .op = op,
                             .offset = id,
                             .extent = extent});
}

const Node* Elaborator::bound(std::uint64_t id, const Extent& extent) {
  return binding(Op::Bound, CType::integer(), id, {}, extent);
}

/// `values` are those of the binder's type.
const Node* Elaborator::openQuantifier(const Term& term, std::size_t binder,
                                       const Interval& values) {
  const Extent& extent = term.extent;
  const bool isUniversal = term.text == "\\forall";
  const std::uint64_t id = newBounds(1);
  const Node* index = bindings_[term.binders[binder].name] = bound(id, extent);
  const Node* wanted = quantifier(term, binder + 1);
  if (isUniversal)
    wanted = operation(Op::Not, {wanted}, extent);
  const Node* low = limitOf(*setting_.unit, *wanted, id, false);
  const Node* high = limitOf(*setting_.unit, *wanted, id, true);
  if (values.isBounded()) {
    const Node* least = integer(*values.low, extent);
    const Node* most = integer(*values.high, extent);
    wanted = combine(Op::And,
                     {operation(Op::LessEqual, {least, index}, extent),
                      operation(Op::LessEqual, {index, most}, extent), wanted},
                     extent);
    low = low != nullptr ? low : least;
    high = high != nullptr ? high : most;
  }
  const Node* exists = binding(Op::Exists, CType::boolean(), id,
                               low != nullptr && high != nullptr ? std::vector{wanted, low, high}
                                                                 : std::vector{wanted},
                               extent);
  return isUniversal ? operation(Op::Not, {exists}, extent) : exists;
}

const Node* Elaborator::summand(const Term& term, const Node* index) {
  const Term& lambda = term.operand(2);
  const Binder& binder = lambda.binders.front();
  const Node* value = with(binder.name, coerce(typeOf(binder.type), index), lambda.operand(0));
  if (term.text != "\\numof")
    return numberOf(value);
  return operation(
      Op::Select,
      {coerce(CType::boolean(), value), integer(1, term.extent), integer(0, term.extent)},
      term.extent);
}

const Node* Elaborator::aggregate(const Term& term) {
  const Extent& extent = term.extent;
  const Term& lambda = term.operand(2);
  if (lambda.kind != Term::Kind::Quantifier || lambda.text != "\\lambda" ||
      lambda.binders.size() != 1 || !isInteger(typeOf(lambda.binders.front().type)))
    throw InputError("a \\lambda of one integer is needed here", lambda.extent);
  const auto end = [&](const Term& operand) {
    const Node* result = number(operand);
    if (!isInteger(*result->type))
      throw InputError("an integer is needed here", operand.extent);
    return result;
  };
  const Node* low = end(term.operand(0));
  const Node* high = end(term.operand(1));
  const Op op = term.text.ends_with("max")   ? Op::Max
                : term.text.ends_with("min") ? Op::Min
                : term.text == "\\product"   ? Op::Multiply
                                             : Op::Add;
  const std::optional<Rational> first = constantValue(*low);
  const std::optional<Rational> last = constantValue(*high);
  if (first && last && *first <= *last && (*last - *first + 1) * copies_ <= mostSummands) {
    const llvm::SaveAndRestore copies(copies_, copies_ * *(*last - *first + 1).toInt64());
    std::vector<const Node*> parts;
    for (Rational i = *first; i <= *last; i += 1)
      parts.push_back(summand(term, integer(i, extent)));
    return combine(op, std::move(parts), extent);
  }
  if (op == Op::Add) {
    const std::uint64_t id = newBounds(1);
    if (const Node* each = summand(term, bound(id, extent)); isInteger(*each->type))
      return binding(Op::Sum, CType::integer(), id, {each, low, high}, extent);
  }
  return folded(term, op, low, high);
}

/// f(low, high) = f(low, high - 1) op summand(high), down to an empty range or to one summand.
const Node* Elaborator::folded(const Term& term, Op op, const Node* low, const Node* high) {
  const Extent& extent = term.extent;
  const bool hasUnit = op == Op::Add || op == Op::Multiply;
  const std::uint64_t id = newBounds(2);
  const Node* from = bound(id, extent);
  const Node* to = bound(id + 1, extent);
  const Node* last = summand(term, to);
  const CType& type = *last->type;
  const Node* rest =
      binding(Op::Recur, type, id,
              {from, operation(Op::Subtract, {to, integer(1, extent)}, extent)}, extent);
  const Node* body =
      operation(Op::Select,
                {operation(hasUnit ? Op::Less : Op::LessEqual, {to, from}, extent),
                 hasUnit ? setting_.unit->constant(type, op == Op::Add ? 0 : 1, extent) : last,
                 operation(op, {rest, last}, extent)},
                extent);
  const Node* whole = setting_.unit->add(
      {.kind = Node::Kind::Binding,
       .type = &type,
       .children = {body, operation(Op::Subtract, {to, from}, extent), low, high},
       .op = Op::Recursion,
       .name = fmt::format("{}({{}}, {{}}, {})", term.text, term.operand(2).extent.text()),
       .offset = id,
       .extent = extent,
       .isSpelt = !inTheory_ && bindings_.empty() && !moment_.isEarlier});
  if (hasUnit)
    return whole;
  const Node* unspecified = setting_.unit->add({.kind = Node::Kind::Operation,
                                                .type = &type,
                                                .op = Op::Indeterminate,
                                                .name = "'" + term.text + "' of an empty range",
                                                .extent = extent});
  return operation(Op::Select, {operation(Op::LessEqual, {low, high}, extent), whole, unspecified},
                   extent);
}

/// Nothing unless each argument that is no integer is a variable, and each label Here or Pre.
std::optional<std::string> Elaborator::spelling(const Use& use) {
  std::vector<std::string> labels;
  for (const std::string& label :
       use.function->labels.empty() ? std::vector<std::string>{"Here"} : use.function->labels) {
    const Moment& moment = use.moments.at(label);
    if (moment.label != nullptr)
      return std::nullopt;
    labels.emplace_back(moment.isEarlier ? "Pre" : "Here");
  }
  std::vector<std::string> arguments;
  for (const Node* argument : use.application.children) {
    const Declaration* variable = variableIn(*argument);
    if (!isInteger(*argument->type) && variable == nullptr)
      return std::nullopt;
    arguments.push_back(isInteger(*argument->type) ? "{}" : variable->name);
  }
  const bool isPresent = labels == std::vector<std::string>{"Here"} || !use.function->readsMemory;
  return fmt::format("{}{}({})", use.function->name,
                     isPresent ? "" : fmt::format("{{{}}}", fmt::join(labels, ",")),
                     fmt::join(arguments, ", "));
}

const Node* Elaborator::recursiveCall(Unfolding& unfolding, const Use& use) {
  const Node& call = use.application;
  std::vector<const Node*> arguments;
  for (std::size_t i = 0; i < call.children.size(); ++i)
    if (isInteger(*call.child(i).type))
      arguments.push_back(numberOf(call.children[i]));
    else
      unfolding.isRegular &= passesOn(call.child(i), unfolding.use->application.child(i));
  unfolding.isRegular &= use.moments == unfolding.use->moments;
  return coerce(*call.type, unfolding.calls.emplace_back(binding(Op::Recur, exactTypeOf(*call.type),
                                                                 unfolding.id, std::move(arguments),
                                                                 call.extent)));
}

/// `hasMeasure` tells whether it is all in Integers, and comes to an end in a plain way.
const Node* Elaborator::recursion(const Use& use, bool& hasMeasure) {
  const Node& call = use.application;
  if (!call.type->isNumber())
    return nullptr;
  for (Unfolding* outer : unfoldings_)
    if (outer->use->function == use.function)
      return recursiveCall(*outer, use);
  const std::size_t count =
      std::ranges::count_if(call.children, [](const Node* one) { return isInteger(*one->type); });
  Unfolding unfolding{&use, newBounds(count)};
  Node general = call;
  std::vector<const Node*> children(firstArgument);
  for (const Node*& argument : general.children)
    if (isInteger(*argument->type)) {
      children.push_back(numberOf(argument));
      argument = bound(unfolding.id + children.size() - 1 - firstArgument, call.extent);
    }
  unfoldings_.push_back(&unfolding);
  children[0] = numberOf(definitionAt(*use.function, general, use.moments));
  unfoldings_.pop_back();
  if (!unfolding.isRegular)
    return nullptr;
  const Node* measure = measureOf(*setting_.unit, *children[0], unfolding.id, unfolding.calls);
  children[1] = measure != nullptr ? measure : integer(0, call.extent);
  hasMeasure = measure != nullptr && isInteger(*call.type) && count == call.children.size();
  const std::optional<std::string> name = spelling(use);
  return coerce(*call.type,
                setting_.unit->add({.kind = Node::Kind::Binding,
                                    .type = &exactTypeOf(*call.type),
                                    .children = std::move(children),
                                    .op = Op::Recursion,
                                    .name = name.value_or(fmt::format(
                                        "{}(..., {})", call.name,
                                        fmt::join(std::vector<std::string>(count, "{}"), ", "))),
                                    .offset = unfolding.id,
                                    .extent = call.extent,
                                    .isSpelt = name.has_value()}));
}

} // namespace invgen::frontend::acsl
