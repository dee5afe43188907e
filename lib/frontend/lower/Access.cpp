#include "frontend/lower/Access.h"

#include <algorithm>

namespace invgen::frontend {

namespace {

using Miss = Access::Miss;

/// An index that is not constant may choose among this many variables. More become an Array.
constexpr std::uint64_t mostChoicesToRead = 256;
constexpr std::uint64_t mostChoicesToWrite = 32;
/// The elements that a pointee gets when constant indices ask for them, and when others do.
constexpr std::uint64_t mostPointeeElements = 64;
constexpr std::uint64_t freelyIndexedElements = 8;

class Resolver {
public:
  Resolver(Facts& facts, Object& object, const CType& type, Effect::Kind direction, bool mayExtend)
      : facts_(&facts), type_(&type), direction_(direction), mayExtend_(mayExtend),
        access_{.object = &object} {}

  /// `pointer` is measured from the start of the object if `isExact`.
  Access run(const Value& pointer, bool isExact) {
    access_.valid = truth(false);
    if (object().isOpaque)
      missed(Miss::Opaque);
    else if (isExact && pointer.subscripts.empty())
      constant(pointer.offset);
    else if (pointer.targets.punned && !isUniform())
      missed(Miss::Object);
    else if (!isExact || !indexed(pointer))
      anywhere(pointer.address());
    if (object().dynamicSize) {
      const Expr end = arithmetic(Op::Add, pointer.address(), Rational(type_->size) - base());
      access_.valid = both(access_.valid, compare(Op::LessEqual, end, object().dynamicSize));
    }
    return access_;
  }

private:
  [[nodiscard]] Object& object() const { return *access_.object; }
  [[nodiscard]] const Region& region(std::size_t part) const { return object().parts[part].region; }
  [[nodiscard]] std::int64_t base() const { return baseOf(object().id); }
  [[nodiscard]] bool fits(const Part& part) const {
    return part.region.type->isScalar() && compatible(*part.region.type, *type_);
  }
  [[nodiscard]] bool isUniform() const {
    return std::ranges::all_of(object().parts, [&](const Part& part) { return fits(part); });
  }
  [[nodiscard]] bool isOpaqueAt(std::int64_t byte) const {
    return std::ranges::any_of(object().parts, [&](const Part& part) {
      const auto last =
          byte + static_cast<std::int64_t>(std::max<std::uint64_t>(type_->size, 1)) - 1;
      return !part.region.type->isScalar() && part.region.cellAround(byte) &&
             part.region.cellAround(byte) == part.region.cellAround(last);
    });
  }

  void missed(Miss miss) {
    access_.miss = miss;
    access_.valid = truth(true);
  }

  /// The part and the cell of the right type that start at a byte.
  [[nodiscard]] std::optional<std::pair<std::size_t, std::uint64_t>> at(std::int64_t byte) const {
    for (std::size_t part = 0; part < object().parts.size(); ++part)
      if (fits(object().parts[part]))
        if (const std::optional<std::uint64_t> cell = region(part).cellAt(byte))
          return std::pair(part, *cell);
    return std::nullopt;
  }

  void extendPointee(std::uint64_t elements) {
    access_.miss = Miss::Outside;
    std::uint64_t& count = facts_->objects[object().id].count;
    if (mayExtend_ && elements > count && elements <= mostPointeeElements) {
      count = elements;
      facts_->isStale = true;
    }
  }

  void constant(std::int64_t byte) {
    if (const auto found = at(byte)) {
      access_.cells = {{found->first, truth(true), addressExpr(found->second)}};
      access_.valid = truth(true);
    } else if (isOpaqueAt(byte)) {
      missed(Miss::Opaque);
    } else if (byte >= 0 && byte < static_cast<std::int64_t>(object().size)) {
      missed(Miss::Object);
    } else if (object().isPointee) {
      extendPointee(byte > 0 ? byte / object().declaration->type->element->size + 1 : 0);
    } else if (object().dynamicSize) {
      missed(Miss::Opaque);
    }
  }

  /// Whether the part has too many variables to choose from. It is an Array in the next pass.
  bool isTooLarge(std::size_t part, std::uint64_t choices) {
    const bool isWrite = direction_ == Effect::Kind::Write;
    if (choices <= (isWrite ? mostChoicesToWrite : mostChoicesToRead))
      return false;
    facts_->objects[object().id].large.insert(part);
    facts_->isStale = true;
    missed(Miss::Opaque);
    return true;
  }

  /// Gives each subscript to one dimension of the region that the constant offset lies in.
  bool indexed(const Value& pointer) {
    const bool inArrays = std::ranges::all_of(pointer.subscripts, &Subscript::isInArray);
    if (inArrays && isOpaqueAt(pointer.offset)) {
      missed(Miss::Opaque);
      return true;
    }
    const auto found = at(pointer.offset);
    // A pointer to the start of a region may be meant as one past the end of the region before.
    const auto previous = at(pointer.offset - static_cast<std::int64_t>(type_->size));
    const bool isAmbiguous = std::ranges::any_of(pointer.subscripts, [&](const Subscript& s) {
      return !s.isInArray && std::abs(s.stride) == static_cast<std::int64_t>(type_->size);
    });
    if (!found || (isAmbiguous && previous && previous->first != found->first))
      return false;
    const auto [part, first] = *found;
    const std::vector<Dimension> dimensions =
        inArrays ? region(part).dimensions : region(part).mergedDimensions();
    std::vector<Expr> coordinates;
    for (const std::uint64_t coordinate : coordinatesOf(first, dimensions))
      coordinates.push_back(addressExpr(coordinate));
    for (const Subscript& subscript : pointer.subscripts) {
      const auto dimension = std::ranges::find_if(dimensions, [&](const Dimension& d) {
        return d.count > 1 && subscript.stride % static_cast<std::int64_t>(d.stride) == 0;
      });
      if (object().isPointee && !subscript.isInArray)
        extendPointee(freelyIndexedElements);
      if (dimension == dimensions.end())
        return false;
      Expr& coordinate = coordinates[dimension - dimensions.begin()];
      const std::int64_t factor = subscript.stride / static_cast<std::int64_t>(dimension->stride);
      coordinate =
          arithmetic(Op::Add, coordinate, arithmetic(Op::Multiply, subscript.index, factor));
    }
    choose(part, dimensions, coordinates);
    return true;
  }

  void choose(std::size_t part, const std::vector<Dimension>& dimensions,
              const std::vector<Expr>& coordinates) {
    Expr index = addressExpr(0);
    std::uint64_t choices = 1;
    access_.valid = truth(true);
    for (std::size_t i = 0; i < dimensions.size(); ++i) {
      index =
          arithmetic(Op::Add, arithmetic(Op::Multiply, index, dimensions[i].count), coordinates[i]);
      access_.valid = both(access_.valid, between(0, coordinates[i], dimensions[i].count - 1));
      choices *= isConstant(coordinates[i]) ? 1 : dimensions[i].count;
    }
    if (object().parts[part].array) {
      // A run checks the index of an Array by itself.
      const bool mayGoOn = access_.miss == Miss::Outside;
      access_.cells = {{part, mayGoOn ? access_.valid : truth(true), index}};
      if (!mayGoOn && dimensions.size() == 1)
        access_.valid = truth(true);
      return;
    }
    if (isTooLarge(part, choices))
      return;
    for (std::uint64_t cell = 0; cell < region(part).cellCount(); ++cell) {
      const std::vector<std::uint64_t> position = coordinatesOf(cell, dimensions);
      Expr condition = truth(true);
      for (std::size_t i = 0; i < dimensions.size() && !isFalse(condition); ++i) {
        const Expr matches = compare(Op::Equal, coordinates[i], position[i]);
        condition = isFalse(matches) ? matches : both(condition, matches);
      }
      if (!isFalse(condition))
        access_.cells.push_back({part, condition, addressExpr(cell)});
    }
  }

  /// Compares the address with every cell of the right type.
  void anywhere(const Expr& address) {
    if (object().isPointee)
      extendPointee(freelyIndexedElements);
    for (std::size_t part = 0; part < object().parts.size(); ++part) {
      const Part& stored = object().parts[part];
      if (!stored.region.type->isScalar() && access_.miss == Miss::Invalid)
        access_.miss = Miss::Opaque;
      if (!fits(stored))
        continue;
      if (stored.array) {
        access_.cells.push_back(inArray(part, address));
        continue;
      }
      if (isTooLarge(part, stored.variables.size()))
        return;
      for (std::uint64_t cell = 0; cell < stored.variables.size(); ++cell)
        access_.cells.push_back({part,
                                 compare(Op::Equal, address, base() + region(part).offsetOf(cell)),
                                 addressExpr(cell)});
    }
    for (const Access::Cell& cell : access_.cells)
      access_.valid = either(access_.valid, cell.condition);
  }

  [[nodiscard]] Access::Cell inArray(std::size_t part, const Expr& address) const {
    Expr rest = arithmetic(Op::Subtract, address, base() + region(part).offset);
    Access::Cell cell{part, compare(Op::LessEqual, addressExpr(0), rest), addressExpr(0)};
    for (const Dimension& dimension : region(part).mergedDimensions()) {
      const Expr coordinate = arithmetic(Op::Divide, rest, dimension.stride);
      cell.condition = both(cell.condition, compare(Op::Less, coordinate, dimension.count));
      cell.index =
          arithmetic(Op::Add, arithmetic(Op::Multiply, cell.index, dimension.count), coordinate);
      rest = arithmetic(Op::Remainder, rest, dimension.stride);
    }
    cell.condition = both(cell.condition, compareWithZero(Op::Equal, rest));
    return cell;
  }

  Facts* facts_;
  const CType* type_;
  Effect::Kind direction_;
  bool mayExtend_;
  Access access_;
};

} // namespace

std::vector<Access> resolve(Objects& objects, Facts& facts, const Value& pointer, const CType& type,
                            Effect::Kind direction) {
  std::vector<Access> accesses;
  const Targets targets = pointer.baseTargets();
  for (const auto& [id, offsets] : targets.objects) {
    Object* object = objects.find(id);
    if (object == nullptr)
      continue;
    if (!offsets || object->isOpaque) {
      accesses.push_back(Resolver(facts, *object, type, direction, true).run(pointer, false));
      accesses.back().chosen = isInZone(pointer.scalar, id);
      continue;
    }
    for (const std::int64_t offset : *offsets) {
      Value exact = pointer.plus(offset);
      exact.scalar = addressExpr(baseOf(id));
      // Each new element of a pointee is one more alias, which must not ask for yet another.
      const bool mayExtend = offset == 0 || targets.objects.size() == 1;
      accesses.push_back(Resolver(facts, *object, type, direction, mayExtend).run(exact, true));
      accesses.back().chosen = compare(Op::Equal, pointer.scalar, baseOf(id) + offset);
    }
  }
  // The last stands for a null pointer too, so for a parameter that should be its own pointee.
  std::ranges::stable_partition(accesses, [](const Access& a) { return !a.object->isPointee; });
  return accesses;
}

} // namespace invgen::frontend
