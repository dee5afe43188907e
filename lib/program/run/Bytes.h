#pragma once

#include "program/Program.h"
#include "program/run/Enclosure.h"

namespace invgen::run {

/// The memory of one run. A byte is data, of which some bits may be unknown, or a piece of a value
/// that has no bits to show: a pointer, a NaN or a Real. Such pieces can be copied, and are read
/// only together and as what they are.
class Bytes {
public:
  /// A Word, or a Real.
  using Scalar = std::variant<Word, Enclosure>;
  enum class Fault : std::uint8_t { Unknown, Invalid };

  explicit Bytes(const Program& program) : program_(&program) {}

  /// What is not known is empty. These are false if the run is invalid, or takes too much memory.
  bool create(ObjectId object, std::int64_t size, bool isZeroed);
  bool free(Word address);
  bool write(Word address, const Access& access, Type type, const std::optional<Scalar>& value);
  bool set(Word address, std::int64_t size, std::optional<Word> byte);
  bool copy(Word to, Word from, std::int64_t size);
  bool grant(Word address, std::int64_t size, bool isWritable);
  void destroy(ObjectId object);
  void forget(ObjectId object);

  [[nodiscard]] std::variant<Scalar, Fault> read(Word address, const Access& access,
                                                 Type type) const;
  [[nodiscard]] Word newest(ObjectId allocation) const;
  /// For Op::Equatable and Op::Ordered.
  [[nodiscard]] bool areComparable(Op op, Word a, Word b) const;
  /// Nothing if that leaves the pointer's zone.
  [[nodiscard]] std::optional<Word> advanced(Word pointer, Word count, std::int64_t stride) const;
  /// For Op::Valid. Nothing if the model cannot tell.
  [[nodiscard]] std::optional<bool> allows(Use use, Word address, std::int64_t size) const;

  void expose(Word address);
  /// Exposes all that the pointers in exposed objects lead to.
  void followExposedPointers();
  /// Whether outside code could write there.
  [[nodiscard]] bool isExposed(Word address, std::int64_t size) const;

  /// Text that is equal for two memories only if they are. False if it holds an inexact Real.
  bool appendFingerprint(std::string& text) const;
  /// The room that a copy takes, roughly.
  [[nodiscard]] std::size_t footprint() const;

private:
  struct Byte {
    enum class Kind : std::uint8_t { Data, Pointer, NotANumber, Real };
    /// The data, or the whole pointer, or the number of the write that made the value.
    Word word = 0;
    Kind kind = Kind::Data;
    /// For data, a mask of the bits that are known. For a piece, its position.
    std::uint8_t part = 0;
  };
  struct Grant {
    std::int64_t begin = 0;
    std::int64_t end = 0;
    bool isWritable = false;
  };
  /// One life of an object, stored up to the last byte that was written.
  struct Life {
    ObjectId object = 0;
    std::int64_t size = -1;
    bool isExposed = false;
    std::vector<Byte> written;
    Byte rest;
    /// By the offset of their first piece.
    std::map<std::int64_t, Enclosure> reals;
    /// For a Pointee, in the order of their beginnings.
    std::vector<Grant> grants;

    [[nodiscard]] bool isLive() const { return size >= 0; }
    [[nodiscard]] bool isGranted(std::int64_t begin, std::int64_t end, bool toWrite) const;
    [[nodiscard]] const Byte& at(std::int64_t offset) const;
  };

  /// Null unless the bytes lie within a live object.
  [[nodiscard]] const Life* find(Word address, std::int64_t size) const;
  /// The same, and the bytes are stored.
  Life* findToWrite(Word address, std::int64_t size);
  void reset(Life& life, Byte rest);
  /// Which byte of an access holds bit `bit` of its value, and where.
  [[nodiscard]] std::pair<std::int64_t, unsigned> position(const Access& access,
                                                           unsigned bit) const;
  [[nodiscard]] std::optional<Word> readBits(const Life& life, std::int64_t offset,
                                             const Access& access) const;
  void writeBits(Byte* bytes, const Access& access, std::optional<Word> bits) const;

  const Program* program_;
  /// By zone, less one. Allocations follow the program's objects.
  std::vector<Life> lives_;
  std::map<ObjectId, Word> newest_;
  std::size_t stored_ = 0;
  Word pieces_ = 0;
};

} // namespace invgen::run
