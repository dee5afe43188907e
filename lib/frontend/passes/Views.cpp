#include "frontend/passes/Views.h"

#include "frontend/passes/Bits.h"

#include <algorithm>

namespace invgen::frontend {
namespace {

/// The most objects among which one read may choose.
constexpr std::size_t mostViewTargets = 4;

} // namespace

std::int64_t View::origin() const {
  return starts.low >= 0 ? starts.low
                         : ((starts.low % starts.stride) + starts.stride) % starts.stride;
}

Interval View::indices() const {
  const auto end = [&](std::int64_t offset) {
    return std::abs(offset) < farBytes / 2 ? std::optional(firstFrom(offset)) : std::nullopt;
  };
  return {end(starts.low), end(starts.high)};
}

bool View::isInStep(const Offsets& offsets) const {
  return (offsets.low - starts.low) % starts.stride == 0 && offsets.stride % starts.stride == 0;
}

Expr View::indexOf(const Expr& address) const {
  return elementsBetween(addressOf(object, origin()), address, starts.stride);
}

Rational View::firstFrom(std::int64_t offset) const {
  return Rational(offset - origin(), starts.stride).ceil();
}

Views::Views(const Lowered& lowered, const PointsTo& pointsTo)
    : lowered_(&lowered), pointsTo_(&pointsTo) {
  std::multimap<std::int64_t, View, std::greater<>> bySize;
  for (const Block& block : lowered.program.blocks)
    forEachNodeIn(block, [&](const ExprNode& node) {
      if (node.op == Op::Read)
        for (const View& view : wantedBy(node))
          bySize.emplace(view.starts.count(), view);
    });
  for (const auto& [count, view] : bySize)
    add(view);
  // What is copied into a buffer needs one too.
  for (std::size_t count = 0; std::exchange(count, views_.size()) < views_.size();)
    for (BufferId id = 0; id < count; ++id) {
      View present = views_[id];
      present.access.moment = 0;
      add(present);
      for (const Block& block : lowered.program.blocks)
        forEachEffect(block, [&](const Effect& effect) {
          if (const auto source =
                  effect.kind == Effect::Kind::Copy ? sourceOf(effect, present) : std::nullopt)
            add(*source);
        });
    }
}

std::vector<View> Views::wantedBy(const ExprNode& read) const {
  const Targets targets = pointsTo_->of(read.operands[0], *read.access);
  const bool reloadsCell =
      read.id == settledId && isFixed(read.operands[0]) && read.access->moment == 0;
  const bool isPlain = !read.access->isPointer && read.access->bitWidth == 0 && !reloadsCell &&
                       !targets.isOutside && !targets.isDevice &&
                       targets.objects.size() <= mostViewTargets;
  std::vector<View> wanted;
  for (const auto& [object, offsets] : targets.objects) {
    if (!isPlain || !mayHaveViews(object))
      return {};
    // Its address does not show which of two `restrict` pointers it comes from.
    wanted.emplace_back(object, offsets, read.type, *read.access).access.isGhost |=
        targets.objects.size() > 1;
  }
  return wanted;
}

bool Views::mayHaveViews(ObjectId object) const {
  return lowered_->program.objects[object].kind != Object::Kind::Allocations &&
         !pointsTo_->isShared(object);
}

bool Views::holds(const View& view, const View& wanted) {
  return view.object == wanted.object && view.access.moment == wanted.access.moment &&
         view.isInStep(wanted.starts) && view.starts.low <= wanted.starts.low &&
         wanted.starts.high <= view.starts.high &&
         areAlike(view.type, view.access, wanted.type, wanted.access);
}

std::optional<BufferId> Views::find(const View& wanted) const {
  for (BufferId id = 0; id < views_.size(); ++id)
    if (const View& view = views_[id]; holds(view, wanted) &&
                                       wanted.access.path.ends_with(view.access.path) &&
                                       (view.access.isGhost || !wanted.access.isGhost))
      return id;
  return std::nullopt;
}

/// The elements in step with those, or next to just one, all through the object.
View Views::whole(View view) const {
  const std::int64_t bytes = view.starts.isExact() ? view.access.bytes : view.starts.stride;
  const Object& object = lowered_->program.objects[view.object];
  const std::int64_t count = (object.size > 0 ? object.size : farBytes) / bytes;
  const bool isPointee = object.kind == Object::Kind::Pointee;
  view.starts = Offsets::multiples(
                    isPointee ? Interval{-count - 1, count + 1} : Interval{0, count - 1}, bytes) +
                Offsets::just(view.starts.low % bytes);
  if (isPointee)
    view.starts = view.starts.within(-farBytes, farBytes).value_or(view.starts);
  return view;
}

/// An older view that holds all its elements learns to serve it instead.
void Views::add(View view) {
  const auto older =
      std::ranges::find_if(views_, [&](const View& each) { return holds(each, view); });
  if (older != views_.end()) {
    Access& access = older->access;
    access.isGhost |= view.access.isGhost;
    if (!view.access.path.ends_with(access.path))
      access.path = access.path.ends_with(view.access.path) ? view.access.path : "";
    return;
  }
  constexpr std::int64_t mostInMember = 1 << 16;
  if (view.starts.isExact() ||
      (lowered_->program.objects[view.object].kind == Object::Kind::Pointee &&
       view.starts.count() > mostInMember))
    view = whole(std::move(view));
  if (view.starts.stride >= view.access.bytes)
    views_.push_back(std::move(view));
}

std::optional<View> Views::sourceOf(const Effect& copy, const View& view) const {
  const Targets sources = pointsTo_->of(copy.value);
  const std::int64_t bytes = view.access.bytes;
  if (!pointsTo_->of(copy.address).objects.contains(view.object) || sources.isOutside ||
      sources.isDevice || sources.objects.size() != 1 || view.starts.stride != bytes)
    return std::nullopt;
  const auto& [object, offsets] = *sources.objects.begin();
  View source = whole({object, Offsets::just(0), view.type, view.access});
  source.access.path.clear();
  return mayHaveViews(object) && source.starts.stride == bytes && source.isInStep(offsets)
             ? std::optional(source)
             : std::nullopt;
}

bool Views::mayMeet(const Effect& effect, const Targets& places, const View& view) const {
  const auto isRestrict = [&](ObjectId id) {
    return lowered_->program.objects[id].kind == Object::Kind::Pointee &&
           lowered_->objects[id].declaration->type->isRestrict;
  };
  const auto meets = [&](ObjectId other) {
    // `restrict` speaks only of what the code accesses, and an annotation may read more.
    const bool areApart = effect.kind != Effect::Kind::Offer && !view.access.isGhost &&
                          (isRestrict(other) || isRestrict(view.object));
    const std::string path = effect.access ? effect.access->path : "";
    return places.objects.contains(other) &&
           (places.objects.contains(view.object) ||
            (!areApart && pointsTo_->typesMayMeet(path, view.access.path)));
  };
  return !lowered_->program.objects[view.object].isReadOnly &&
         std::ranges::any_of(pointsTo_->overlapping(view.object), meets);
}

} // namespace invgen::frontend
