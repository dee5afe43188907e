#pragma once

#include "frontend/lower/Value.h"

namespace invgen::frontend {

/// One chain of inlined calls. Frame 0 stands for static storage.
using FrameId = std::uint32_t;

/// What early code needs to know and only later code shows, such as where a pointer may point.
/// Lowering starts from the most hopeful guess, and runs again until it learns nothing that it
/// had relied on. Facts only grow, and the program of the last pass agrees with them all.
struct Facts {
  struct OfObject {
    /// For each region that holds pointers.
    std::map<std::size_t, Targets> contents;
    /// The regions that are indexed too freely to be split into variables.
    std::set<std::size_t> large;
    bool escapes = false;
    /// For a pointee of the entry point, the elements that are modelled.
    std::uint64_t count = 1;
  };
  /// Operands whose order of evaluation matters.
  struct Conflict {
    std::set<std::size_t> operands;
    /// Even their parts might be evaluated in turns.
    bool interleaves = false;
    bool operator==(const Conflict&) const = default;
  };
  using Site = std::pair<FrameId, const Node*>;
  /// A frame, what the object stands for there, and how many such came before it.
  using ObjectKey = std::tuple<FrameId, const void*, std::size_t>;

  std::map<std::tuple<FrameId, const Node*, const Function*>, FrameId> frames;
  std::map<ObjectKey, ObjectId> objectIds;
  std::map<ObjectId, OfObject> objects;
  std::map<ObjectId, const Function*> functions;
  /// The variables of static storage that the program uses.
  std::vector<const Declaration*> statics;
  std::set<Site> notUnrolled;
  std::map<Site, Conflict> conflicts;
  /// Something depends on all that code outside the file can reach.
  bool needsReach = false;
  /// This pass has relied on something that is no longer true.
  bool isStale = false;

  FrameId frame(FrameId caller, const Node* call, const Function& callee) {
    return frames.try_emplace({caller, call, &callee}, frames.size() + 1).first->second;
  }
  ObjectId objectId(const ObjectKey& key) {
    return objectIds.try_emplace(key, objectIds.size() + 1).first->second;
  }
};

/// Something that an operand does and that another operand may notice.
struct Effect {
  enum class Kind : std::uint8_t {
    Read,
    Write,
    Input, ///< It consumes an input at a site.
    Ends,  ///< It may end the run without failing, or never finish.
    Checks,
  };
  Kind kind = Kind::Read;
  /// The variable, array or site.
  std::uint64_t key = 0;
  /// The effects of one call share it, as nothing can come between them.
  std::size_t event = 0;
};

} // namespace invgen::frontend
