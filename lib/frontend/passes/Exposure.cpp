// The part of PointsTo that follows what outside code can know.

#include "frontend/passes/PointsTo.h"

#include <algorithm>

namespace invgen::frontend {

/// With `withCallers`, outside memory also leads to what only the entry point's callers may know.
Objects PointsTo::closure(Objects roots, bool withCallers) const {
  std::vector<ObjectId> pending(roots.begin(), roots.end());
  const auto add = [&](ObjectId object) {
    if (roots.insert(object).second)
      pending.push_back(object);
  };
  const auto addContents = [&](ObjectId object) {
    for (const auto& [span, targets] : contents_[object].pointers)
      std::ranges::for_each(objectsIn(targets), add);
  };
  while (!pending.empty()) {
    const ObjectId object = pending.back();
    pending.pop_back();
    if (object == outsideMemory) {
      for (const ObjectId older : older_)
        if (withCallers || program_->objects[older].isExternal)
          add(older);
      continue;
    }
    const ObjectOrigin& origin = lowered_->objects[object];
    addContents(object);
    std::ranges::for_each(origin.changed, add);
    std::ranges::for_each(origin.read, addContents);
    // Outside `main`, a static pointer that it reads may start with any value.
    if (origin.callsOutside || program_->objects[object].kind == Object::Kind::Pointee ||
        (!origin.read.empty() && !lowered_->startsAtMain()))
      add(outsideMemory);
  }
  return roots;
}

void PointsTo::updateExposure() {
  const std::size_t before = changed_.size() + shared_.size();
  handedOver_.insert(leaked_.begin(), leaked_.end());
  Objects roots = handedOver_;
  roots.insert(outsideMemory);
  exposed_ = closure(roots);
  given_ = closure(handedOver_);
  const auto addWritable = [&](const auto& objects, Objects& into) {
    for (const ObjectId object : objects)
      if (object != outsideMemory && !program_->objects[object].isReadOnly)
        into.insert(object);
  };
  if (runsOutside_ || writesOutside_)
    addWritable(exposed_, changed_);
  if (runsLibrary_)
    addWritable(given_, changed_);

  for (ObjectId object = 0; object < program_->objects.size(); ++object)
    if (lowered_->objects[object].isVolatile)
      shared_.insert(object);
  // A callback may be an interrupt handler or a thread, and `main` is what those interrupt.
  for (const ObjectId object : runsOutside_ ? exposed_ : given_)
    if (object != outsideMemory && lowered_->startsAtMain())
      addWritable(lowered_->objects[object].changed, shared_);
  // A device that is told an address may write there.
  revealed_.erase(outsideMemory);
  if (writesDevice_)
    addWritable(closure(revealed_, false), shared_);
  hasGrown_ |= changed_.size() + shared_.size() != before;
}

std::vector<const Function*> PointsTo::callbacks() const {
  Objects roots = handedOver_;
  if (runsOutside_ || !lowered_->startsAtMain())
    roots.insert(outsideMemory);
  std::vector<const Function*> functions;
  for (const ObjectId object : closure(std::move(roots), false))
    if (object != outsideMemory && lowered_->objects[object].function != nullptr)
      functions.push_back(lowered_->objects[object].function);
  return functions;
}

std::vector<ObjectId> PointsTo::overlapping(ObjectId object) const {
  if (!std::ranges::binary_search(older_, object))
    return {};
  std::vector<ObjectId> others = std::ranges::binary_search(pointees_, object) ? older_ : pointees_;
  std::erase(others, object);
  return others;
}

bool PointsTo::typesMayMeet(const std::string& path, const std::string& otherPath) const {
  return !lowered_->target.hasStrictAliasing || path.ends_with(otherPath) ||
         otherPath.ends_with(path);
}

} // namespace invgen::frontend
