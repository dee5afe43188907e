#include "frontend/lower/Pointees.h"

#include "frontend/lower/Variables.h"

#include <algorithm>

namespace invgen::frontend {

namespace {

/// The most that runs try for one parameter, and in one array.
constexpr std::size_t mostAliases = 24;
constexpr std::uint64_t mostAliasedElements = 8;
constexpr std::int64_t widestAlignment = 8;
constexpr std::int64_t grantedBytes = std::int64_t{1} << 20;

/// A `void *` gets bytes.
std::int64_t strideOf(const CType& element) { return element.size > 0 ? element.size : 1; }

/// Finds where a pointer to one type could validly point in other objects.
class AliasSearch {
public:
  explicit AliasSearch(const CType& wanted) : wanted_(&wanted) {}

  void add(const Expr& address, const CType& type, const std::string& lvalue) {
    if (compatible(type, *wanted_) || wanted_->isVoid()) {
      offer(address, "&" + lvalue);
    } else if (type.isArray()) {
      const auto element = [&](std::uint64_t i) { return lvalue + "[" + std::to_string(i) + "]"; };
      for (std::uint64_t i = 0; i < std::min(type.count, mostAliasedElements); ++i)
        add(plusBytes(address, i * type.element->size), *type.element, element(i));
      if (compatible(*type.element, *wanted_) && type.count > 0)
        offer(plusBytes(address, type.size), "&" + element(type.count));
    } else {
      for (const Field& field : type.fields)
        if (field.type->bitWidth == 0 && aliases.size() < mostAliases)
          add(plusBytes(address, field.offset), *field.type,
              field.name.empty() ? lvalue : lvalue + "." + field.name);
    }
  }

  void offer(const Expr& address, std::string text) {
    if (aliases.size() < mostAliases)
      aliases.emplace_back(address, std::move(text));
  }

  /// Each address, and how C spells it.
  std::vector<std::pair<Expr, std::string>> aliases;

private:
  const CType* wanted_;
};

/// A type can only lie inside types of a higher rank.
int rankOf(const CType& type) {
  int rank = type.isVoid() ? -1 : 0;
  for (const Field& field : type.innermost().fields)
    rank = std::max({rank, 1, rankOf(*field.type) + 1});
  return rank;
}

AliasSearch aliasesOf(const Context& context, const Declaration& parameter,
                      const std::vector<ObjectId>& placed) {
  const Lowered& result = context.result;
  const CType& wanted = *parameter.type->element;
  AliasSearch search(wanted);
  search.offer(addressExpr(0), "NULL");
  // Under `restrict`, or a `p[static n]` whose `n` is not kept, only some runs would be valid.
  const auto staysApart = [&](const Declaration& pointer) {
    return pointer.type->isRestrict || (context.options.checkMemory && pointer.hasVariableLength);
  };
  if (staysApart(parameter) || context.hasInnerRestrict)
    return search;
  for (const ObjectId object : placed) {
    const Declaration& other = *result.objects[object].declaration;
    const CType& element = *other.type->element;
    if (staysApart(other) || other.name.empty())
      continue;
    if (element.isVoid() && wanted.isVoid())
      search.offer(addressOf(object), other.name);
    for (const int i : {0, 1, -1, 2, -2, 3, -3})
      if (element.size > 0 && (i == 0 || compatible(element, wanted)))
        search.add(addressOf(object, i * strideOf(element)), element,
                   other.name + "[" + std::to_string(i) + "]");
  }
  for (const auto& [variable, object] : result.statics)
    if (variable->symbol.isExternal && variable->symbol.unit == parameter.function->symbol.unit &&
        !variable->isLibrary && (wanted.isConst || !result.program.objects[object].isReadOnly))
      search.add(addressOf(object), *variable->type, variable->name);
  return search;
}

void place(Context& context, ObjectId object, const std::vector<ObjectId>& placed) {
  Builder& builder = context.builder;
  const Declaration& parameter = *context.result.objects[object].declaration;
  const std::string& name = parameter.name;
  const auto input = [&](const std::string& text, InputOrigin origin, Type type = Type::boolean()) {
    const InputId id = builder.newInput(Input::Kind::Parameter, text, std::move(origin), type);
    context.result.program.inputs[id].isOptional = true;
    context.result.program.inputs[id].isAliasing = true;
    return builder.input(id);
  };
  builder.setPlace(parameter.extent);
  const std::int64_t margin = pointeeMargin * strideOf(*parameter.type->element);
  Expr pointer = addressExpr(baseOf(object) + margin);
  for (const auto& [address, text] : aliasesOf(context, parameter, placed).aliases)
    pointer = choose(
        input(name + " == " + text, {.kind = InputOrigin::Kind::Alias, .cell = {&parameter, text}}),
        address, pointer);
  const Expr device =
      input(name + " as a device", {.kind = InputOrigin::Kind::Device, .cell = {&parameter}},
            Type::unsignedInt(std::min(context.target().pointerBits, 32U)));
  const std::int64_t stride = strideOf(*parameter.type->element);
  const Expr isAligned = compareWithZero(
      Op::Equal, arithmetic(Op::Remainder, device, std::min(stride & -stride, widestAlignment)));
  pointer = choose(
      input(name + " is that device", {.kind = InputOrigin::Kind::Alias, .cell = {&parameter}}),
      choose(isAligned, convert(addressType(), device), indeterminate(addressType(), "")), pointer);
  const Expr isElsewhere = input(name + " points elsewhere", {});
  const Expr elsewhere = builder.approximate(addressType(), "where '" + name + "' points");
  context.result.program.inputs.back().isAliasing = true;
  builder.assign(context.result.objects[object].base, choose(isElsewhere, elsewhere, pointer));
  builder.emit(
      Effect{.kind = Effect::Kind::Create,
             .size = addressExpr(pointeeLength(context.options, *parameter.type->element) * stride),
             .object = object,
             .input = builder.newInput(Input::Kind::Parameter, name, {InputOrigin::Kind::Entry})});
}

} // namespace

std::int64_t pointeeLength(const Options& options, const CType& element) {
  return (3 * pointeeMargin) + (options.checkMemory ? grantedBytes / strideOf(element) : 0);
}

bool hasPointee(const Declaration& parameter) {
  const CType* element = parameter.type->isPointer() ? parameter.type->element : nullptr;
  return element != nullptr &&
         (element->isVoid() ||
          (element->size > 0 && element->size < farBytes / (4 * pointeeMargin)));
}

Expr newPointee(Context& context, const Declaration& parameter) {
  Builder& builder = context.builder;
  return addressOf(builder.newObject({.kind = Object::Kind::Pointee,
                                      .name = parameter.name,
                                      .isExternal = true,
                                      .hasUnknownSize = parameter.hasVariableLength},
                                     {.declaration = &parameter,
                                      .type = parameter.type->element,
                                      .base = builder.newTemporary(addressType())}));
}

std::vector<const Declaration*> pointersInOrder(const Function& entry) {
  std::multimap<int, const Declaration*, std::greater<>> byRank;
  for (const Declaration* parameter : entry.parameters)
    if (entry.name != "main" && hasPointee(*parameter))
      byRank.emplace(rankOf(*parameter->type->element), parameter);
  std::vector<const Declaration*> pointers;
  for (const auto& [rank, parameter] : byRank)
    pointers.push_back(parameter);
  return pointers;
}

void placePointees(Context& context) {
  const std::vector<ObjectOrigin>& objects = context.result.objects;
  std::vector<ObjectId> placed;
  for (const Declaration* parameter : pointersInOrder(*context.result.entry)) {
    // The Pointee comes before the object of a parameter whose address is taken.
    const ObjectId object =
        std::ranges::find(objects, parameter, &ObjectOrigin::declaration) - objects.begin();
    place(context, object, placed);
    placed.push_back(object);
  }
}

} // namespace invgen::frontend
