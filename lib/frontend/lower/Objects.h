#pragma once

#include "frontend/lower/Facts.h"
#include "frontend/lower/Layout.h"

namespace invgen::frontend {

/// How a region is kept: as variables, as an Array, or, if it is opaque, not at all.
struct Part {
  Region region;
  std::vector<VariableId> variables;
  std::optional<ArrayId> array;
  /// Something has relied on what its pointers may point to, or has read its numbers.
  bool isRead = false;
};

/// A variable, an allocation, or the like.
struct Object {
  ObjectId id = 0;
  /// The variable, or for a pointee the parameter.
  const Declaration* declaration = nullptr;
  std::vector<Part> parts;
  /// The bytes that the parts cover, and the real size if only a run knows it.
  std::uint64_t size = 0;
  Expr dynamicSize;
  /// What a parameter of the entry point points to. It may go on beyond its parts.
  bool isPointee = false;
  bool isReadOnly = false;
  bool isOpaque = false;
  /// Other files can name it.
  bool isExternal = false;
  /// Other files may have learnt its address before the entry point ran.
  bool isOutside = false;
  /// Whether this run has given its address away.
  std::optional<VariableId> escaped;
  bool isLive = true;
  /// When it came to life; 0 if before the entry point ran.
  std::size_t birth = 0;

  [[nodiscard]] std::string nameOf(const Part& part, std::uint64_t cell) const;
  [[nodiscard]] CellName cellName(const Part& part, std::uint64_t cell) const;
};

/// Collects the writes to older objects while it is on the stack of Objects::watches.
struct Watch {
  struct Cell {
    const Object* object = nullptr;
    const Part* part = nullptr;
    std::uint64_t cell = 0;
  };
  std::size_t start = 0;
  std::map<VariableId, Cell> written;
  /// Told of each write that goes to no variable. The address, or the object too, may be null.
  std::function<void(const Object*, const Expr& address, const Expr& size)> onLooseWrite;
};

/// The objects of one pass, and which of them code outside the file can reach.
class Objects {
public:
  Objects(Builder& builder, Facts& facts);

  /// Completes a description, which gives the id and the flags, and replaces any such object.
  Object& create(Object object, std::vector<Region> regions);
  /// Null if the object does not exist at this point of the program.
  Object* find(ObjectId id);
  /// Whether or not it is live.
  Object* findAny(ObjectId id);
  void beginLife(Object& object);
  void endLife(Object& object);
  [[nodiscard]] std::size_t clock() const { return clock_; }

  /// What the pointers in a part may point to.
  const Targets& contents(Object& object, std::size_t part);
  void addContents(Object& object, std::size_t part, const Targets& targets);

  Expr readCell(Part& part, std::uint64_t cell);
  void writeCell(Object& object, const Part& part, std::uint64_t cell, const Expr& value);
  void noteLooseWrite(const Object* object, const Expr& address, const Expr& size);
  /// Something reads all of an object.
  void noteReads(const Object& object);
  void noteArray(Effect::Kind kind, const Part& part);
  void note(Effect::Kind kind, std::uint64_t key = 0);

  /// The bytes from `begin` up to `end`.
  struct Bytes {
    std::uint64_t begin = 0;
    std::uint64_t end = UINT64_MAX;
  };
  /// Gives arbitrary values to cells. Those that a replay could not set are Approximations of
  /// `what`, as are all if that is the `kind`.
  void havoc(Object& object, Input::Kind kind, const InputOrigin& origin, const std::string& what,
             Bytes bytes);
  void zero(Object& object);

  /// Code outside the file learns the address.
  void escape(const Value& value);
  /// It may have: the value itself is not at hand.
  void escape(const Targets& targets);
  void escapeContents(Object& object);
  /// The objects that outside code may know of, with all that their pointers lead to.
  std::vector<Object*> reachable();
  /// Whether outside code knows of an object for certain, as far as this run shows.
  [[nodiscard]] Expr hasEscaped(const Object& object) const;
  /// A function with a body whose address outside code may know, or null.
  [[nodiscard]] const Function* escapedFunction() const;
  /// Approximates an object, or all that an unknown pointer may point to. Watches do not see it.
  void smash(Object& object, const std::string& what);
  void smashReachable(const std::string& what);

  std::vector<Effect> effects;
  std::vector<Watch*> watches;

private:
  void markEscaped(ObjectId id, const Expr& condition);
  void havocCell(Object& object, const Part& part, std::uint64_t cell, Input::Kind kind,
                 InputOrigin origin, const std::string& what);
  void noteWrite(const Object& object, const Part& part, std::uint64_t cell);

  Builder* builder_;
  Facts* facts_;
  std::deque<Object> storage_;
  std::map<ObjectId, Object*> objects_;
  std::size_t clock_ = 0;
};

/// What a bit-field keeps of a value.
Expr narrowed(const CType& type, const Expr& value);

} // namespace invgen::frontend
