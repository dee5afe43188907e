// The part of the Elaborator that knows in which state a term is read.

#include "frontend/acsl/Elaborator.h"

#include <llvm/Support/SaveAndRestore.h>

namespace invgen::frontend::acsl {

namespace {

bool existsAt(const Declaration& local, const Label* label) {
  for (const Declaration* one = label != nullptr ? label->scope : nullptr; one != nullptr;
       one = one->previous)
    if (one == &local)
      return true;
  return false;
}

bool isPartOfResult(const Node& lvalue) {
  return lvalue.kind == Node::Kind::Member || lvalue.kind == Node::Kind::Element
             ? isPartOfResult(lvalue.child(0))
             : lvalue.kind == Node::Kind::Result;
}

} // namespace

std::optional<Elaborator::Moment> Elaborator::momentNamed(const std::string& label) const {
  if (inTheory_)
    return moments_.contains(label) ? std::optional(moments_.at(label)) : std::nullopt;
  if (isOneOf(label, "Pre Old"))
    return Moment{true};
  if (label == "Here" || (label == "Post" && setting_.result != nullptr) ||
      (label == "LoopCurrent" && setting_.isAtLoopHead))
    return Moment{};
  const Label* found = setting_.scope->labelNamed(label);
  return found != nullptr ? std::optional(Moment{true, found}) : std::nullopt;
}

Elaborator::Moments Elaborator::allPresent(const Item& item) const {
  Moments moments{{"Here", moment_}};
  for (const std::string& label : item.labels)
    moments[label] = moment_;
  return moments;
}

std::optional<Elaborator::Moments> Elaborator::momentsOf(const Item& function,
                                                         const Term& call) const {
  const std::size_t wanted = std::max<std::size_t>(function.labels.size(), 1);
  if (std::max<std::size_t>(call.labels.size(), 1) != wanted)
    throw InputError("'" + function.name + "' takes " + std::to_string(wanted) +
                         (wanted == 1 ? " label" : " labels"),
                     call.extent);
  Moments moments = allPresent(function);
  for (std::size_t i = 0; i < call.labels.size(); ++i) {
    const std::optional<Moment> moment = momentNamed(call.labels[i]);
    if (!moment && function.readsMemory)
      return std::nullopt;
    if (i < function.labels.size())
      moments[function.labels[i]] = *moment;
    if (wanted == 1)
      moments["Here"] = moment.value_or(moment_);
  }
  return moments;
}

Elaborator::Moment Elaborator::momentOf(const Node& lvalue) const {
  if (const auto frozen = frozen_.find(&lvalue); frozen != frozen_.end())
    return frozen->second;
  const bool isPart = lvalue.kind == Node::Kind::Member || lvalue.kind == Node::Kind::Element;
  return isPart ? momentOf(lvalue.child(0)) : moment_;
}

const Node* Elaborator::atLabel(const Term& term) {
  const std::string label = term.text == "\\old" ? "Pre" : term.operand(1).text;
  const std::optional<Moment> moment = momentNamed(label);
  const llvm::SaveAndRestore time(moment_, moment.value_or(Moment{}));
  const Node* result = node(term.operand(0));
  if (moment && result->isLvalue() && !result->type->isScalar()) {
    frozen_.emplace(result, momentOf(*result));
    return result;
  }
  result = valueOf(result);
  return moment ? result : arbitrary(*result->type, "\\at(..., " + label + ")", term.extent);
}

const Node* Elaborator::readAt(const Node* lvalue, Moment moment) {
  TranslationUnit& unit = *setting_.unit;
  const Node* read = unit.add({.kind = Node::Kind::Read,
                               .type = lvalue->type,
                               .children = {lvalue},
                               .extent = lvalue->extent});
  const Declaration* root = rootOf(*lvalue);
  if (root != nullptr && root->storage == Declaration::Storage::Parameter &&
      setting_.result != nullptr)
    moment = {true};
  if (!moment.isEarlier || isPartOfResult(*lvalue))
    return read;
  if (root != nullptr && root->storage == Declaration::Storage::Local &&
      !existsAt(*root, moment.label))
    throw InputError("'" + root->name + "' does not exist at " +
                         (moment.label != nullptr ? "the label '" + moment.label->name + "'"
                                                  : "the start of the function"),
                     lvalue->extent);
  return unit.add({.kind = Node::Kind::Old,
                   .type = lvalue->type,
                   .children = {read},
                   .label = moment.label,
                   .extent = lvalue->extent});
}

} // namespace invgen::frontend::acsl
