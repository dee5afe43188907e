#include "program/run/Bytes.h"

#include <algorithm>
#include <cmath>

namespace invgen::run {
namespace {

constexpr std::size_t mostStoredBytes = std::size_t{1} << 24U;
constexpr std::size_t mostLives = std::size_t{1} << 20U;
constexpr std::uint8_t allKnown = 0xFF;

Word zoneOf(Word address) { return (address + zoneRadius) / (2 * zoneRadius); }
std::int64_t offsetOf(Word address) {
  return asSigned(address - (zoneOf(address) * 2 * zoneRadius));
}
unsigned widthOf(const Access& access) {
  return access.bitWidth > 0 ? access.bitWidth : 8 * access.bytes;
}

Word bitsOfValue(Word word, Type type) {
  return type == Type::floating(32)
             ? std::bit_cast<std::uint32_t>(static_cast<float>(asDouble(word)))
             : word;
}

/// Nothing if the type has no such value.
std::optional<Bytes::Scalar> valueOfBits(Word bits, unsigned width, Type type) {
  if (type == Type::real())
    return bits == 0 ? std::optional<Bytes::Scalar>(Enclosure()) : std::nullopt;
  if (type == Type::boolean() && bits > 1)
    return std::nullopt;
  if (type == Type::floating(32))
    return wordOf(std::bit_cast<float>(static_cast<std::uint32_t>(bits)));
  return type.kind == Type::Kind::Signed ? normalise(bits, Type::signedInt(width)) : bits;
}

} // namespace

const Bytes::Byte& Bytes::Life::at(std::int64_t offset) const {
  return offset < std::ssize(written) ? written[offset] : rest;
}

bool Bytes::Life::isGranted(std::int64_t begin, std::int64_t end, bool toWrite) const {
  for (const Grant& grant : grants)
    if (grant.begin <= begin && (grant.isWritable || !toWrite))
      begin = std::max(begin, grant.end);
  return end <= begin;
}

const Bytes::Life* Bytes::find(Word address, std::int64_t size) const {
  const Word index = zoneOf(address) - 1;
  const std::int64_t offset = offsetOf(address);
  const bool isInside =
      index < lives_.size() && offset >= 0 && size >= 0 && size <= lives_[index].size - offset;
  return isInside ? &lives_[index] : nullptr;
}

Bytes::Life* Bytes::findToWrite(Word address, std::int64_t size) {
  auto* life = const_cast<Life*>(find(address, size));
  if (life == nullptr)
    return nullptr;
  if (const std::size_t end = offsetOf(address) + size; end > life->written.size()) {
    if ((stored_ += end - life->written.size()) > mostStoredBytes)
      return nullptr;
    life->written.resize(end, life->rest);
  }
  return life;
}

void Bytes::reset(Life& life, Byte rest) {
  stored_ -= life.written.size();
  life.written.clear();
  life.reals.clear();
  life.rest = rest;
}

bool Bytes::create(ObjectId object, std::int64_t size, bool isZeroed) {
  const Object& description = program_->objects[object];
  const bool isAllocation = description.kind == Object::Kind::Allocations;
  lives_.resize(std::max(lives_.size(), program_->objects.size()));
  if (isAllocation) {
    newest_[object] = baseOf(lives_.size());
    lives_.emplace_back();
  }
  Life& life = isAllocation ? lives_.back() : lives_[object];
  reset(life, {.part = isZeroed ? allKnown : std::uint8_t{0}});
  life.object = object;
  life.size = size;
  life.isExposed = description.isExternal;
  const bool fits = size > 0 && size <= largestOf(description);
  return lives_.size() <= mostLives && (fits || size == description.size);
}

void Bytes::destroy(ObjectId object) {
  if (object < lives_.size())
    lives_[object].size = -1;
  for (std::size_t i = program_->objects.size(); newest_.contains(object) && i < lives_.size(); ++i)
    if (lives_[i].object == object)
      lives_[i].size = -1;
}

bool Bytes::grant(Word address, std::int64_t size, bool isWritable) {
  auto* life = const_cast<Life*>(find(address, size));
  if (life == nullptr)
    return size == 0;
  const std::int64_t begin = offsetOf(address);
  life->grants.insert(std::ranges::upper_bound(life->grants, begin, {}, &Grant::begin),
                      {begin, begin + size, isWritable});
  return true;
}

bool Bytes::free(Word address) {
  Life* life = findToWrite(address, 0);
  if (life == nullptr || offsetOf(address) != 0)
    return address == 0;
  reset(*life, {});
  life->written.shrink_to_fit();
  life->size = -1;
  return true;
}

void Bytes::forget(ObjectId object) {
  if (object < lives_.size())
    reset(lives_[object], {});
  for (std::size_t i = program_->objects.size(); newest_.contains(object) && i < lives_.size(); ++i)
    if (lives_[i].object == object)
      reset(lives_[i], {});
}

Word Bytes::newest(ObjectId allocation) const {
  const auto found = newest_.find(allocation);
  return found != newest_.end() ? found->second : baseOf(allocation);
}

std::pair<std::int64_t, unsigned> Bytes::position(const Access& access, unsigned bit) const {
  if (!program_->isBigEndian)
    return {(access.bitOffset + bit) / 8, (access.bitOffset + bit) % 8};
  const unsigned fromTop = access.bitOffset + widthOf(access) - 1 - bit;
  return {fromTop / 8, 7 - (fromTop % 8)};
}

std::optional<Word> Bytes::readBits(const Life& life, std::int64_t offset,
                                    const Access& access) const {
  const unsigned step = access.bitWidth > 0 ? 1 : 8;
  const unsigned mask = (1U << step) - 1;
  Word bits = 0;
  for (unsigned bit = 0; bit < widthOf(access); bit += step) {
    const auto [index, shift] = position(access, bit);
    const Byte& byte = life.at(offset + index);
    if (byte.kind != Byte::Kind::Data || (byte.part >> shift & mask) != mask)
      return std::nullopt;
    bits |= (byte.word >> shift & mask) << bit;
  }
  return bits;
}

void Bytes::writeBits(Byte* bytes, const Access& access, std::optional<Word> bits) const {
  const unsigned step = access.bitWidth > 0 ? 1 : 8;
  for (unsigned bit = 0; bit < widthOf(access); bit += step) {
    const auto [index, shift] = position(access, bit);
    const unsigned mask = ((1U << step) - 1) << shift;
    Byte& byte = bytes[index];
    if (byte.kind != Byte::Kind::Data)
      byte = {};
    byte.word = (byte.word & ~mask) | (bits.value_or(0) >> bit << shift & mask);
    byte.part = bits ? byte.part | mask : byte.part & ~mask;
  }
}

std::variant<Bytes::Scalar, Bytes::Fault> Bytes::read(Word address, const Access& access,
                                                      Type type) const {
  const Life* life = find(address, access.bytes);
  if (life == nullptr)
    return access.isGhost ? Fault::Unknown : Fault::Invalid;
  const std::int64_t offset = offsetOf(address);
  const Byte& first = life->at(offset);
  if (first.kind == Byte::Kind::Data) {
    const std::optional<Word> bits =
        widthOf(access) <= 64 ? readBits(*life, offset, access) : std::nullopt;
    // Only a null pointer can be made of data.
    if (bits && (!access.isPointer || *bits == 0))
      if (std::optional<Scalar> value = valueOfBits(*bits, widthOf(access), type))
        return std::move(*value);
    return Fault::Unknown;
  }
  // The position of a piece also tells the size of its value.
  for (std::int64_t i = 0; i < access.bytes; ++i)
    if (const Byte& byte = life->at(offset + i);
        byte.kind != first.kind || byte.word != first.word || byte.part != access.bytes * 8 - 1 - i)
      return Fault::Unknown;
  if (first.kind == Byte::Kind::Pointer && access.isPointer)
    return first.word;
  if (first.kind == Byte::Kind::NotANumber && type.isFloat())
    return wordOf(std::numeric_limits<double>::quiet_NaN());
  if (first.kind == Byte::Kind::Real && type == Type::real())
    return life->reals.at(offset);
  return Fault::Unknown;
}

bool Bytes::write(Word address, const Access& access, Type type,
                  const std::optional<Scalar>& value) {
  Life* life = findToWrite(address, access.bytes);
  if (life == nullptr)
    return access.isVolatile && zoneOf(address) == 0 && address != 0;
  Byte* bytes = &life->written[offsetOf(address)];
  const Word* word = value ? std::get_if<Word>(&*value) : nullptr;
  Byte piece;
  if (value && word == nullptr) {
    piece = {++pieces_, Byte::Kind::Real};
    life->reals[offsetOf(address)] = std::get<Enclosure>(*value);
  } else if (value && access.isPointer && *word != 0) {
    piece = {*word, Byte::Kind::Pointer};
  } else if (value && type.isFloat() && std::isnan(asDouble(*word))) {
    piece = {0, Byte::Kind::NotANumber};
  } else if (widthOf(access) <= 64) {
    writeBits(bytes, access, value ? std::optional(bitsOfValue(*word, type)) : std::nullopt);
    return true;
  }
  for (std::int64_t i = 0; i < access.bytes; ++i) {
    bytes[i] = piece;
    bytes[i].part = piece.kind == Byte::Kind::Data ? 0 : access.bytes * 8 - 1 - i;
  }
  return true;
}

bool Bytes::set(Word address, std::int64_t size, std::optional<Word> byte) {
  const Life* found = find(address, 0);
  if (found == nullptr)
    return size == 0;
  if (!byte)
    size = std::min(size, found->size - offsetOf(address));
  const Byte value{byte.value_or(0) & allKnown, Byte::Kind::Data,
                   byte ? allKnown : std::uint8_t{0}};
  const bool isWhole = offsetOf(address) == 0 && size == found->size;
  Life* life = findToWrite(address, isWhole ? 0 : size);
  if (life != nullptr && isWhole)
    reset(*life, value);
  else if (life != nullptr)
    std::fill_n(life->written.begin() + offsetOf(address), size, value);
  return life != nullptr;
}

bool Bytes::copy(Word to, Word from, std::int64_t size) {
  if (size == 0)
    return true;
  const Life* source = findToWrite(from, size);
  Life* target = findToWrite(to, size);
  if (source == nullptr || target == nullptr)
    return false;
  const std::int64_t first = offsetOf(from);
  const std::vector bytes(source->written.begin() + first, source->written.begin() + first + size);
  const std::map reals(source->reals.lower_bound(first), source->reals.lower_bound(first + size));
  std::ranges::copy(bytes, target->written.begin() + offsetOf(to));
  for (const auto& [offset, real] : reals)
    target->reals[offset - first + offsetOf(to)] = real;
  return true;
}

bool Bytes::areComparable(Op op, Word a, Word b) const {
  if (zoneOf(a) == zoneOf(b) || op == Op::Ordered)
    return zoneOf(a) == zoneOf(b);
  if (zoneOf(a) == 0 || zoneOf(b) == 0)
    return true;
  const auto isLiteral = [&](const Life* life) {
    return program_->objects[life->object].kind == Object::Kind::Literal;
  };
  const Life* left = find(a, 1);
  const Life* right = find(b, 1);
  return left != nullptr && right != nullptr && !(isLiteral(left) && isLiteral(right));
}

std::optional<Word> Bytes::advanced(Word pointer, Word count, std::int64_t stride) const {
  std::int64_t bytes = 0;
  const bool isFar = __builtin_mul_overflow(asSigned(count), stride, &bytes) ||
                     zoneOf(pointer + bytes) != zoneOf(pointer);
  // An offset from null would pass for a device, unless a check is there to reject it.
  const bool isChecked = program_->checksMemory && bytes > 0 && bytes < nullPageBytes;
  return isFar || (pointer == 0 && bytes != 0 && !isChecked) ? std::nullopt
                                                             : std::optional(pointer + bytes);
}

std::optional<bool> Bytes::allows(Use use, Word address, std::int64_t size) const {
  if (zoneOf(address) == 0) {
    const bool isNearNull = address < Word{nullPageBytes};
    if (address == 0 || (isNearNull && !isVolatile(use)))
      return false;
    return isVolatile(use) && asSigned(address) >= nullPageBytes ? std::optional(true)
                                                                 : std::nullopt;
  }
  const Word index = zoneOf(address) - 1;
  if (index >= lives_.size() || !lives_[index].isLive())
    return false;
  const Life& life = lives_[index];
  const Object& object = program_->objects[life.object];
  const std::int64_t offset = offsetOf(address);
  const bool isPointee = object.kind == Object::Kind::Pointee;
  if (use == Use::Free)
    return isPointee ? std::nullopt : std::optional(object.isOnHeap && offset == 0);
  if (object.hasUnknownSize)
    return std::nullopt;
  const bool isInside = find(address, size) != nullptr;
  if (!isPointee)
    return isInside && !(writes(use) && object.isReadOnly);
  if (isInside && life.isGranted(offset, offset + size, writes(use)))
    return true;
  // A replay can show neither that memory is read-only, nor an extent that nothing states.
  const bool isReadable = isInside && life.isGranted(offset, offset + size, false);
  return isReadable || life.grants.empty() ? std::nullopt : std::optional(false);
}

void Bytes::expose(Word address) {
  if (const Word index = zoneOf(address) - 1; index < lives_.size())
    lives_[index].isExposed = true;
}

void Bytes::followExposedPointers() {
  const auto count = [&] { return std::ranges::count(lives_, true, &Life::isExposed); };
  for (std::ptrdiff_t before = -1; std::exchange(before, count()) != before;)
    for (const Life& life : lives_)
      for (std::size_t i = 0; life.isExposed && life.isLive() && i < life.written.size(); ++i)
        if (life.written[i].kind == Byte::Kind::Pointer)
          expose(life.written[i].word);
}

bool Bytes::isExposed(Word address, std::int64_t size) const {
  const Life* life = find(address, size);
  return life != nullptr && life->isExposed && !program_->objects[life->object].isReadOnly;
}

bool Bytes::appendFingerprint(std::string& text) const {
  const auto add = [&](auto number) { text.append(std::to_string(number)).push_back(','); };
  const auto addByte = [&](const Byte& byte) {
    add(byte.word);
    text.append({static_cast<char>(byte.kind), static_cast<char>(byte.part)});
  };
  bool isExact = true;
  for (const Life& life : lives_) {
    add(life.object);
    add(life.size);
    add(life.written.size());
    add(life.reals.size());
    add(life.grants.size());
    for (const Grant& grant : life.grants) {
      add(grant.begin);
      add(grant.isWritable ? grant.end : ~grant.end);
    }
    addByte(life.rest);
    std::ranges::for_each(life.written, addByte);
    for (const auto& [offset, real] : life.reals) {
      add(offset);
      text += real.centre.toString() + ';';
      isExact = isExact && real.isExact() && !real.isNan;
    }
  }
  return isExact;
}

std::size_t Bytes::footprint() const {
  return (lives_.size() * sizeof(Life)) + (stored_ * sizeof(Byte));
}

} // namespace invgen::run
