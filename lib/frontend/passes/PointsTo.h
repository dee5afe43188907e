#pragma once

#include "frontend/passes/Editing.h"
#include "frontend/passes/Offsets.h"

namespace invgen::frontend {

/// Where a pointer may validly point. What the analysis does not understand is outside.
struct Targets {
  std::map<ObjectId, Offsets> objects;
  /// To anything that outside code can know, the exposed objects of the program among it.
  bool isOutside = false;
  bool isDevice = false;

  /// Whether that added any.
  bool add(const Targets& more, bool widens = false);
  [[nodiscard]] bool isEmpty() const { return objects.empty() && !isOutside && !isDevice; }
  /// Whether there is just one address.
  [[nodiscard]] bool isExact() const {
    return objects.size() == 1 && !isOutside && !isDevice && objects.begin()->second.isExact();
  }
};

/// Some objects, among which `outsideMemory` stands for all that lies outside the program.
using Objects = std::set<ObjectId>;
constexpr ObjectId outsideMemory = UINT32_MAX;
Objects objectsIn(const Targets& targets);

/// For each pointer, all that it may point to at any time, with offsets; and which objects outside
/// code may get to know. It is the least solution of what every statement demands.
class PointsTo {
public:
  explicit PointsTo(const Lowered& lowered);

  [[nodiscard]] Targets of(const Expr& pointer) const;
  /// Those at which an access of so many bytes is valid.
  [[nodiscard]] Targets of(const Expr& address, const Access& access) const;
  /// Where the pointers that are stored at some places may point.
  [[nodiscard]] Targets pointersAt(const Targets& places, std::int64_t bytes) const;
  /// The same address in a valid access: a pointer with one target is that, or else null.
  [[nodiscard]] Expr ifValid(const Expr& address) const;
  /// What a Write, an Offer, a Set or a Copy may write, and how many bytes at most.
  [[nodiscard]] std::pair<Targets, std::int64_t> writtenBy(const Effect& effect) const;

  /// All that outside code can reach from some objects.
  [[nodiscard]] Objects closure(Objects roots) const { return closure(std::move(roots), true); }
  /// What it may have learnt other than by an Expose or by name.
  [[nodiscard]] const Objects& leaked() const { return leaked_; }
  /// All that it may have learnt other than by name, which is all that the C library knows.
  [[nodiscard]] const Objects& given() const { return given_; }
  /// All that a pointer from outside may lead to.
  [[nodiscard]] const Objects& exposed() const { return exposed_; }
  /// Whether hardware or a callback may change an object at any time.
  [[nodiscard]] bool isShared(ObjectId object) const { return shared_.contains(object); }
  /// The other objects with which one may share bytes, as a Pointee does.
  [[nodiscard]] std::vector<ObjectId> overlapping(ObjectId object) const;
  /// Whether C's rules on types let two accesses meet in such objects.
  [[nodiscard]] bool typesMayMeet(const std::string& path, const std::string& otherPath) const;
  /// The functions of the program whose addresses leave it.
  [[nodiscard]] std::vector<const Function*> callbacks() const;

private:
  /// What may be in one object.
  struct Contents {
    std::map<Span, Targets> pointers;
    /// Bytes that were written as something else, and may still be read as a pointer.
    std::set<Span> data;
    /// The writes that are not of whole, aligned words.
    std::set<Span> ragged;
  };

  [[nodiscard]] Objects closure(Objects roots, bool withCallers) const;
  [[nodiscard]] bool holdsOutsidePointers(ObjectId object) const;
  void visit(const Statement& statement);
  void visit(const Effect& effect);
  void write(const Effect& effect);
  void copy(const Effect& effect);
  void addPointers(ObjectId object, const Span& span, const Targets& targets);
  void addData(ObjectId object, const Span& span);
  void blurDamagedPointers();
  void leakPointersAt(const Targets& places, std::int64_t bytes);
  void leak(const Targets& targets);
  void updateExposure();

  const Lowered* lowered_;
  const Program* program_;
  std::vector<Targets> variables_;
  std::map<VariableId, Interval> numbers_;
  std::vector<Contents> contents_;
  /// Those that are older than the entry point, and that its callers may know.
  std::vector<ObjectId> older_;
  std::vector<ObjectId> pointees_;
  Objects leaked_;
  Objects handedOver_;
  Objects given_;
  Objects revealed_;
  Objects exposed_;
  /// Those that outside code, or a write through its pointers, may change.
  Objects changed_;
  Objects shared_;
  bool runsOutside_ = false;
  bool runsLibrary_ = false;
  bool writesOutside_ = false;
  bool writesDevice_ = false;
  unsigned round_ = 0;
  bool hasGrown_ = true;
};

} // namespace invgen::frontend
