#include "Claims.h"

#include "engines/simulation/Dice.h"
#include "program/run/Value.h"

#include <algorithm>
#include <fmt/format.h>

namespace invgen::differential {
namespace {

using Relation = Claim::Relation;

/// Each costs every engine time.
constexpr std::size_t mostClaims = 4;

template <class T>
bool relates(T value, Relation relation, T limit) {
  return relation == Relation::Below     ? value < limit
         : relation == Relation::AtMost  ? value <= limit
         : relation == Relation::Above   ? value > limit
         : relation == Relation::AtLeast ? value >= limit
                                         : value != limit;
}

bool hasLiteral(const Event& event) {
  return event.isFloat ? std::isfinite(run::asDouble(event.bits))
                       : run::asSigned(event.bits) != INT64_MIN;
}

/// A strict bound is false of just the most extreme run; the other kind may well be true.
Claim claimAbout(const std::vector<Event>& events, engines::Dice& dice) {
  const auto [lowest, highest] = std::ranges::minmax(
      events, [](const Event& a, const Event& b) { return Claim{Relation::Below, b}.holdsOf(a); });
  const std::vector<Claim> choices{
      {Relation::AtMost, highest},          {Relation::AtLeast, lowest},
      {Relation::AtMost, highest},          {Relation::AtLeast, lowest},
      {Relation::Below, highest},           {Relation::Above, lowest},
      {Relation::Unlike, dice.pick(events)}};
  Claim claim = dice.pick(choices);
  claim.inAcsl = !lowest.isFloat && dice.oneIn(4);
  claim.varies = lowest.bits != highest.bits;
  return claim;
}

} // namespace

bool Claim::holdsOf(const Event& event) const {
  return event.isFloat ? relates(run::asDouble(event.bits), relation, run::asDouble(bound.bits))
                       : relates(run::asSigned(event.bits), relation, run::asSigned(bound.bits));
}

std::string Claim::text(const Probe& probe) const {
  constexpr std::array symbols{"<", "<=", ">", ">=", "!="};
  const std::string limit = bound.isFloat ? fmt::format("{:a}", run::asDouble(bound.bits))
                                          : fmt::format("{}LL", run::asSigned(bound.bits));
  return fmt::format(fmt::runtime(inAcsl ? "{{ {} seen = {}; /*@ assert seen {} {}; */ }}"
                                         : "assert(({})({}) {} {});"),
                     probe.type(), probe.expression, symbols.at(static_cast<std::size_t>(relation)),
                     limit);
}

Claims::Claims(const RandomProgram& program, std::span<const NativeRun> runs) {
  engines::Dice dice(program.seed);
  std::set<int> reached;
  for (const NativeRun& run : runs)
    for (const Event& event : run.events)
      if (event.isProbe)
        reached.insert(event.probe);
  std::size_t left = reached.size();
  for (const int probe : reached) {
    if (dice.below(left--) >= mostClaims - claims_.size())
      continue;
    // Only what the earlier claims let through: one that no run reaches is true for nothing.
    std::vector<Event> seen;
    for (const NativeRun& run : runs)
      for (const Event& event : run.events) {
        if (event.isProbe && claims_.contains(event.probe) &&
            !claims_.at(event.probe).holdsOf(event))
          break;
        if (event.isProbe && event.probe == probe && hasLiteral(event))
          seen.push_back(event);
      }
    if (!seen.empty())
      claims_[probe] = claimAbout(seen, dice);
  }
  for (const NativeRun& run : runs)
    if (const std::optional<int> probe = firstFailure(run))
      failing.insert(*probe);
  for (const auto& [probe, claim] : claims_)
    if (claim.varies && !failing.contains(probe))
      standing.insert(probe);
}

std::string Claims::text(const Probe& probe) const {
  return claims_.contains(probe.id)
             ? claims_.at(probe.id).text(probe)
             : fmt::format("{{ {} seen = {}; }}", probe.type(), probe.expression);
}

std::optional<int> Claims::firstFailure(const NativeRun& run) const {
  for (const Event& event : run.events)
    if (event.isProbe && claims_.contains(event.probe) && !claims_.at(event.probe).holdsOf(event))
      return event.probe;
  return std::nullopt;
}

} // namespace invgen::differential
