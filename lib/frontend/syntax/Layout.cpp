#include "frontend/syntax/Layout.h"

#include <algorithm>

namespace invgen::frontend {

namespace {

/// An array of characters may be raw storage.
std::string membersOfElement(const CType& element, const std::string& members) {
  return element.isNumber() && element.size == 1 ? std::string(anyMembers) : members;
}

class LeafSearch {
public:
  LeafSearch(std::int64_t from, std::int64_t to, std::size_t limit)
      : from_(from), to_(to), limit_(limit) {}

  void add(const Leaf& part) {
    const CType& type = *part.type;
    if (isFull() || type.isVoid() || part.offset >= to_ || part.offset + bytesOf(type) <= from_)
      return;
    if (type.isArray())
      addElements(*type.element, part, 0, type.count);
    else if (type.kind != CType::Kind::Struct)
      leaves_.push_back(part);
    for (const Field& field : type.fields)
      add({part.offset + static_cast<std::int64_t>(field.offset), field.type,
           part.spelling + (field.name.empty() ? "" : "." + field.name),
           part.members + stepInto(type, field.offset)});
  }

  void addElements(const CType& element, const Leaf& array, std::int64_t first, std::int64_t end) {
    const std::int64_t size = bytesOf(element);
    const std::string members = membersOfElement(element, array.members);
    for (std::int64_t i = size > 0 ? std::max(first, ((from_ - array.offset) / size) - 1) : end;
         i < end && array.offset + (i * size) < to_ && !isFull(); ++i)
      add({array.offset + (i * size), &element, array.spelling + "[" + std::to_string(i) + "]",
           members});
  }

  std::optional<std::vector<Leaf>> result() {
    return isFull() ? std::nullopt : std::optional(std::move(leaves_));
  }

private:
  [[nodiscard]] bool isFull() const { return leaves_.size() > limit_; }

  std::int64_t from_;
  std::int64_t to_;
  std::size_t limit_;
  std::vector<Leaf> leaves_;
};

} // namespace

std::optional<std::vector<Leaf>> leavesOf(const CType& type, std::int64_t from, std::int64_t to,
                                          std::size_t limit) {
  LeafSearch search(from, to, limit);
  search.add({0, &type, "", std::string(wholeVariable)});
  return search.result();
}

std::optional<std::vector<Leaf>> leavesAround(const CType& element, std::int64_t from,
                                              std::int64_t to, std::size_t limit) {
  LeafSearch search(from, to, limit);
  search.addElements(element, {}, -farBytes, farBytes);
  return search.result();
}

std::int64_t bytesOf(const CType& type) {
  return type.bitWidth > 0 ? (type.bitOffset + type.bitWidth + 7) / 8 : type.size;
}

std::string stepInto(const CType& array, const std::string& members) {
  return membersOfElement(*array.element, members);
}

std::string stepInto(const CType& record, std::uint64_t offset) {
  return record.isUnion || record.isOverlaid
             ? std::string(anyMembers)
             : "/" + std::to_string(record.size) + "." + std::to_string(offset);
}

Access accessTo(const CType& type, const std::string& members) {
  Access access{bytesOf(type), type.bitOffset, type.bitWidth, type.isPointer(), type.isVolatile};
  const bool isCharacter = members.empty() && type.size == 1;
  const char* kind = type.isPointer() ? "/p" : type.isFloating ? "/f" : "/i";
  if (!isCharacter && members.find(anyMembers) == std::string::npos)
    access.path = members + kind + std::to_string(type.size);
  return access;
}

} // namespace invgen::frontend
