#include "frontend/passes/Views.h"

#include <fmt/format.h>

namespace invgen::frontend {
namespace {

/// By way of an array of some type, whose element 0 lies at `base` in the view's object.
std::optional<std::string> spellingAmong(const std::string& name, const CType& element,
                                         std::int64_t base, const View& view) {
  constexpr std::size_t mostMembers = 64;
  const CType& scalar = element.innermost();
  const auto size = static_cast<std::int64_t>(scalar.size);
  const std::int64_t offset = view.origin() - base;
  if (size != view.starts.stride)
    return std::nullopt;
  // The rows of a matrix are read as one.
  std::string array = name;
  for (const CType* row = &element; row->isArray(); row = row->element)
    array += "[0]";
  for (const Leaf& leaf :
       leavesAround(scalar, offset, offset + 1, mostMembers).value_or(std::vector<Leaf>())) {
    if (leaf.offset != offset || leaf.type->scalar != view.type || !leaf.type->isNumber())
      continue;
    const std::size_t close = leaf.spelling.find(']');
    const std::string shift = leaf.spelling.substr(1, close - 1);
    return fmt::format("{}[{{}}{}{}", element.isArray() ? "(&" + array + "[0])" : name,
                       shift == "0" ? "" : " + " + shift, leaf.spelling.substr(close));
  }
  return std::nullopt;
}

/// As an array whose first and last elements are the view's.
std::optional<std::string> spellingByEnds(const Lowered& lowered, const View& view,
                                          const std::function<std::string(const Leaf&)>& spell) {
  const auto spelling = [&](std::int64_t offset) {
    const std::optional<Leaf> leaf = leafAt(lowered, view.object, offset, view.type, view.access);
    return leaf ? spell(*leaf) : "";
  };
  const std::string first = spelling(view.starts.low);
  for (std::size_t at = first.find("[0]"); at != std::string::npos;
       at = first.find("[0]", at + 1)) {
    const auto with = [&](const std::string& text) {
      return std::string(first).replace(at + 1, 1, text);
    };
    if (spelling(view.starts.high) == with(std::to_string(view.starts.count() - 1)))
      return with("{}");
  }
  return std::nullopt;
}

} // namespace

std::optional<std::string> declaredSpelling(const Lowered& lowered, const View& view) {
  const ObjectOrigin& origin = lowered.objects[view.object];
  const Object& object = lowered.program.objects[view.object];
  if (!origin.isNamed() || object.kind != Object::Kind::Variable)
    return std::nullopt;
  if (auto text = spellingByEnds(lowered, view,
                                 [&](const Leaf& leaf) { return object.name + leaf.spelling; }))
    return text;
  const CType& type = *origin.declaration->type;
  return type.isArray() ? spellingAmong(object.name, *type.element, 0, view) : std::nullopt;
}

std::optional<std::string> spellingIn(const Lowered& lowered, const Scope& scope,
                                      const View& view) {
  if (scope.objects.contains(view.object))
    return declaredSpelling(lowered, view);
  for (auto [entry, end] = scope.pointers.equal_range(view.object); entry != end; ++entry) {
    const auto& [pointer, base] = entry->second;
    if (auto text = spellingAmong(pointer->name, *pointer->type->element, base, view))
      return text;
  }
  if (const auto moved = scope.parameters.find(view.object); moved != scope.parameters.end()) {
    // Earlier memory is spelled inside an `\at` of its own.
    const std::string& name = moved->second->name;
    if (auto text = spellingAmong(view.access.moment == 0 ? "\\at(" + name + ", Pre)" : name,
                                  *moved->second->type->element, 0, view))
      return text;
  }
  return spellingByEnds(
      lowered, view, [&](const Leaf& leaf) { return scope.spell(view.object, leaf).value_or(""); });
}

} // namespace invgen::frontend
