#include "program/Transition.h"

#include "logic/BasicSet.h"

#include <algorithm>
#include <ranges>

namespace invgen {

Formula ElementChange::covers(const Polynomial& index) const {
  return first == last ? equal(index, first) : atLeast(index, first) && atMost(index, last);
}

Contents Path::contentsOf(Var element) const {
  const auto changed = contents.find(element);
  return changed != contents.end() ? changed->second : Contents(element);
}

Formula Path::atEnd(const Formula& formula, const Substitution& values) const {
  const auto current = [&](const terms::Application& call) -> std::optional<Polynomial> {
    const auto changed = contents.find(call.function);
    if (call.kind != terms::Application::Kind::Element || changed == contents.end())
      return std::nullopt;
    return changed->second.at(call.arguments.at(0));
  };
  return terms::rewrite(formula, values, contents.empty() ? terms::Replacement() : current);
}

std::vector<Transition::Origin> Transition::originsOf(Var element) const {
  std::vector<Origin> origins;
  // That no later change has come to the index.
  Formula remains;
  // A read changes nothing. Its value is worth a case of its own only if there are few.
  constexpr std::ptrdiff_t mostReads = 8;
  const bool followsReads = std::ranges::count_if(changes, [&](const ElementChange& change) {
                              return change.isRead && change.element == element;
                            }) <= mostReads;
  for (const ElementChange& change : std::views::reverse(changes)) {
    if (change.element != element || (change.isRead && !followsReads))
      continue;
    Substitution values{{element, change.value}};
    if (change.first == change.last)
      values[anyIndex] = change.first;
    const Formula happens = change.isCertain ? Formula() : within(change.value, change.range);
    origins.push_back(
        {&change, (remains && change.covers(anyIndex)).substitute(values) && happens, values});
    if (change.isCertain)
      remains = remains && !change.covers(anyIndex);
  }
  origins.push_back({nullptr, remains});
  return origins;
}

Formula Transition::after(const Formula& lemma) const {
  const std::set<Var> vars =
      nextIsNan.empty() && changes.empty() ? std::set<Var>() : terms::symbolsOf(lemma).variables;
  const auto changed = std::ranges::find_first_of(changes, vars, {}, &ElementChange::element);
  std::vector<Formula> parts;
  if (!terms::isPlain(lemma))
    parts.push_back(atEnd(lemma, next));
  else if (changed == changes.end())
    parts.push_back(lemma.substitute(next));
  else
    for (Origin& origin : originsOf(changed->element)) {
      origin.values.insert(next.begin(), next.end());
      parts.push_back(implies(origin.condition, lemma.substitute(origin.values)));
    }
  for (const Var var : vars)
    if (const auto nan = nextIsNan.find(var); nan != nextIsNan.end())
      parts.push_back(!nan->second);
  return parts.size() == 1 ? parts.front() : Formula::all(std::move(parts));
}

std::optional<PropertyId> Obligation::property() const {
  const auto* check = std::get_if<Assert>(statement);
  return check != nullptr ? std::optional(check->property) : std::nullopt;
}

} // namespace invgen
