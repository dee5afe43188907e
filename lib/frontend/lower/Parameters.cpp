#include "frontend/lower/Parameters.h"

#include "frontend/lower/Variables.h"

#include <algorithm>
#include <utility>

namespace invgen::frontend {

namespace {

/// A pointer with more aliases than this is approximated.
constexpr std::size_t mostAliases = 24;

struct Alias {
  ObjectId object = 0;
  std::int64_t offset = 0;
  /// The address, in C.
  std::string text;
};

bool isCharacter(const CType& type) {
  return type.isNumber() && type.size == 1 && type.scalar != Type::boolean();
}

/// A type can only lie inside types of a higher rank, and characters lie in all.
int rankOf(const CType& type) {
  int rank = isCharacter(type.innermost()) ? -1 : 0;
  for (const Field& field : type.innermost().fields)
    rank = std::max({rank, 1, rankOf(*field.type) + 1});
  return rank;
}

/// Finds where a pointer to one type may point in other objects.
class AliasSearch {
public:
  explicit AliasSearch(const CType& wanted) : wanted_(&wanted) {}

  void add(ObjectId object, const CType& type, std::int64_t offset, const std::string& lvalue) {
    if (aliases.size() > mostAliases) {
      isIncomplete = true;
    } else if (compatible(type, *wanted_)) {
      aliases.push_back({object, offset, "&" + lvalue});
    } else if (type.isArray()) {
      const std::size_t before = aliases.size();
      for (std::uint64_t i = 0;
           i < type.count && (i == 0 || (aliases.size() > before && !isIncomplete)); ++i)
        add(object, *type.element, offset + i * type.element->size,
            lvalue + "[" + std::to_string(i) + "]");
    } else if (type.kind == CType::Kind::Struct && !isCharacter(*wanted_)) {
      for (const Field& field : type.fields)
        if (field.type->bitWidth == 0)
          add(object, *field.type, offset + field.offset,
              field.name.empty() ? lvalue : lvalue + "." + field.name);
    } else {
      isIncomplete |= isCharacter(*wanted_) || !type.fields.empty();
    }
  }

  std::vector<Alias> aliases;
  /// It may also point where no Alias says.
  bool isIncomplete = false;

private:
  const CType* wanted_;
};

class ParameterBinding {
public:
  explicit ParameterBinding(Context& context) : context_(&context) {}

  void bindPointer(const Declaration& parameter) {
    Builder& builder = context_->builder;
    const std::string& name = parameter.name;
    Object& own = createPointee(parameter);
    const AliasSearch search = aliasesOf(parameter);
    Value pointer = Value::pointerTo(own.id);
    const auto offer = [&](const std::string& text, const Value& other) {
      const Expr isChosen =
          builder.input(Type::boolean(), Input::Kind::Parameter, name + " == " + text,
                        {.kind = InputOrigin::Kind::Alias, .cell = {&parameter, text}});
      pointer.scalar = choose(isChosen, other.scalar, pointer.scalar);
      pointer.targets.merge(other.targets);
    };
    for (const Alias& alias : search.aliases)
      offer(alias.text, Value::pointerTo(alias.object).plus(alias.offset).flattened());
    const std::optional<Contract>& contract = context_->entry.contract;
    if (!contract || !contract->valid.contains(&parameter))
      offer("NULL", {addressExpr(0)});
    if (search.isIncomplete) {
      const std::string what = "what '" + name + "' may alias";
      const Expr isElsewhere = builder.input(Type::boolean(), Input::Kind::Parameter,
                                             name + " points into another object", {});
      builder.inexactUnless(negation(isElsewhere), what);
      const Value other = approximateValue(builder, *parameter.type, what);
      pointer.scalar = choose(isElsewhere, other.scalar, pointer.scalar);
      pointer.targets.unknown = true;
    }
    bind(*context_, parameter, pointer);
    pointees_.push_back(&own);
  }

private:
  Object& createPointee(const Declaration& parameter) {
    const CType& element = *parameter.type->element;
    const ObjectId id = context_->facts.objectId({0, &parameter, 1});
    const std::uint64_t count = context_->facts.objects[id].count;
    context_->result.pointees[&parameter] = count;
    Object& object = context_->objects.create({.id = id,
                                               .declaration = &parameter,
                                               .size = count * element.size,
                                               .isPointee = true,
                                               .isOutside = true},
                                              regionsOf(element, count));
    context_->objects.havoc(object, Input::Kind::Parameter, {InputOrigin::Kind::Entry},
                            "what '" + parameter.name + "' points to", {});
    return object;
  }

  [[nodiscard]] bool areSeparate(const Declaration& pointer, const Declaration& other) const {
    const std::optional<Contract>& contract = context_->entry.contract;
    return pointer.type->isRestrict || other.type->isRestrict ||
           (contract && contract->separated.contains({&pointer, &other}));
  }

  [[nodiscard]] AliasSearch aliasesOf(const Declaration& parameter) const {
    const CType& wanted = parameter.type->element->innermost();
    const std::uint64_t extent =
        context_->result.pointees[&parameter] * parameter.type->element->size;
    AliasSearch search(wanted);
    for (const Object* other : pointees_) {
      const Declaration& pointer = *other->declaration;
      const CType& element = *pointer.type->element;
      if (areSeparate(parameter, pointer))
        continue;
      for (std::uint64_t i = 0; i * element.size < other->size; ++i)
        search.add(other->id, element, i * element.size,
                   pointer.name + "[" + std::to_string(i) + "]");
      // It may also begin before the other, and overlap it.
      for (std::int64_t i = 1; compatible(element.innermost(), wanted) && i * wanted.size < extent;
           ++i)
        search.aliases.push_back(
            {other->id, -i * static_cast<std::int64_t>(wanted.size),
             "(" + wanted.spelling + " *)" + pointer.name + " - " + std::to_string(i)});
    }
    for (const Declaration* variable : std::vector(context_->facts.statics)) {
      const Object& object = objectOf(*context_, *variable);
      if (!(object.isExternal || object.isOutside) || variable->name.empty() || object.isOpaque ||
          areSeparate(parameter, *variable))
        continue;
      search.add(object.id, *variable->type, 0, variable->name);
    }
    if (search.aliases.size() > mostAliases) {
      search.aliases.resize(mostAliases);
      search.isIncomplete = true;
    }
    return search;
  }

  Context* context_;
  std::vector<const Object*> pointees_;
};

} // namespace

void bindEntryParameters(Context& context) {
  std::vector<const Declaration*> pointers;
  for (const Declaration* parameter : context.entry.parameters) {
    const CType& type = *parameter->type;
    context.builder.setPlace(parameter->extent);
    if (type.isPointer() && type.element->size > 0 && !context.startsAtMain()) {
      pointers.push_back(parameter);
      continue;
    }
    Object& object = beginLife(context, *parameter);
    context.objects.havoc(object, Input::Kind::Parameter, {InputOrigin::Kind::Entry},
                          "the parameter '" + parameter->name + "'", {});
    if (context.startsAtMain() && type.isNumber() && parameter == context.entry.parameters[0])
      context.builder.assume(
          negation(compareWithZero(Op::Less, context.builder.read(object.parts[0].variables[0]))));
  }
  if (pointers.empty())
    return;
  context.facts.isStale |= !std::exchange(context.facts.needsReach, true);
  context.builder.addAssumption("pointer parameters alias only as C's rules on types allow");
  std::ranges::stable_sort(pointers, std::greater(),
                           [](const Declaration* p) { return rankOf(*p->type->element); });
  ParameterBinding binding(context);
  for (const Declaration* pointer : pointers) {
    context.builder.setPlace(pointer->extent);
    binding.bindPointer(*pointer);
  }
}

} // namespace invgen::frontend
