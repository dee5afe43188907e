#include "frontend/lower/Layout.h"

#include <algorithm>

namespace invgen::frontend {

namespace {

constexpr std::size_t mostRegions = 20'000;
constexpr std::size_t mostLeaves = 2'048;

/// False when the budget of fields is spent.
bool collect(const CType& type, Region region, std::vector<Region>& regions, std::size_t& budget) {
  if (budget-- == 0)
    return false;
  if (type.isArray()) {
    region.dimensions.push_back({type.element->size, type.count});
    region.members.emplace_back();
    return type.size == 0 || collect(*type.element, std::move(region), regions, budget);
  }
  if (type.kind != CType::Kind::Struct) {
    region.type = &type;
    if (type.kind != CType::Kind::Void)
      regions.push_back(std::move(region));
    return true;
  }
  return std::ranges::all_of(type.fields, [&](const Field& field) {
    Region inner = region;
    inner.offset += field.offset;
    inner.members.back() += field.name.empty() ? "" : "." + field.name;
    return collect(*field.type, std::move(inner), regions, budget);
  });
}

std::vector<Region> collectAll(const CType& type, Region whole) {
  std::vector<Region> regions;
  std::size_t budget = mostRegions;
  if (collect(type, whole, regions, budget))
    return regions;
  whole.type = &type;
  return {whole};
}

} // namespace

std::vector<Region> regionsOf(const CType& type) { return collectAll(type, {}); }

std::vector<Region> regionsOf(const CType& element, std::uint64_t count) {
  if (count == 0 || element.size == 0)
    return {};
  return collectAll(element, {.dimensions = {{element.size, count}}, .members = {"", ""}});
}

std::vector<std::uint64_t> coordinatesOf(std::uint64_t cell,
                                         const std::vector<Dimension>& dimensions) {
  std::vector<std::uint64_t> coordinates(dimensions.size());
  for (std::size_t i = dimensions.size(); i-- > 0; cell /= dimensions[i].count)
    coordinates[i] = cell % dimensions[i].count;
  return coordinates;
}

std::uint64_t Region::cellCount() const {
  std::uint64_t count = 1;
  for (const Dimension& dimension : dimensions)
    count *= dimension.count;
  return count;
}

std::uint64_t Region::offsetOf(std::uint64_t cell) const {
  const std::vector<std::uint64_t> coordinates = coordinatesOf(cell, dimensions);
  std::uint64_t byte = offset;
  for (std::size_t i = 0; i < dimensions.size(); ++i)
    byte += coordinates[i] * dimensions[i].stride;
  return byte;
}

std::string Region::pathOf(std::uint64_t cell) const {
  const std::vector<std::uint64_t> coordinates = coordinatesOf(cell, dimensions);
  std::string path = members[0];
  for (std::size_t i = 0; i < dimensions.size(); ++i)
    path += "[" + std::to_string(coordinates[i]) + "]" + members[i + 1];
  return path;
}

std::optional<std::uint64_t> Region::cellAround(std::int64_t byte) const {
  if (byte < static_cast<std::int64_t>(offset))
    return std::nullopt;
  std::uint64_t rest = byte - offset;
  std::uint64_t cell = 0;
  for (const Dimension& dimension : dimensions) {
    if (rest / dimension.stride >= dimension.count)
      return std::nullopt;
    cell = cell * dimension.count + rest / dimension.stride;
    rest %= dimension.stride;
  }
  return rest < type->size ? std::optional(cell) : std::nullopt;
}

std::optional<std::uint64_t> Region::cellAt(std::int64_t byte) const {
  const std::optional<std::uint64_t> cell = cellAround(byte);
  return cell && static_cast<std::int64_t>(offsetOf(*cell)) == byte ? cell : std::nullopt;
}

std::vector<Dimension> Region::mergedDimensions() const {
  std::vector<Dimension> merged;
  for (const Dimension& dimension : dimensions)
    if (!merged.empty() && merged.back().stride == dimension.stride * dimension.count)
      merged.back() = {dimension.stride, merged.back().count * dimension.count};
    else
      merged.push_back(dimension);
  return merged;
}

std::optional<std::vector<Leaf>> leavesOf(const std::vector<Region>& regions) {
  std::vector<Leaf> leaves;
  for (const Region& region : regions) {
    if (leaves.size() + region.cellCount() > mostLeaves || region.type->isAggregate())
      return std::nullopt;
    for (std::uint64_t cell = 0; cell < region.cellCount(); ++cell)
      leaves.push_back({region.offsetOf(cell), region.type, region.pathOf(cell)});
  }
  return leaves;
}

} // namespace invgen::frontend
