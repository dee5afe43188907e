#pragma once

#include "frontend/syntax/CType.h"

namespace invgen::frontend {

struct Dimension {
  std::uint64_t stride = 0;
  std::uint64_t count = 0;
};

/// The cells of an object that one path reaches with all its indices: `.z[][]`. They are numbered
/// in row-major order. A cell is a scalar, or something opaque.
struct Region {
  std::uint64_t offset = 0;
  const CType* type = nullptr;
  /// Outermost first.
  std::vector<Dimension> dimensions;
  /// The members before each index, and after the last.
  std::vector<std::string> members{""};

  [[nodiscard]] std::uint64_t cellCount() const;
  [[nodiscard]] std::uint64_t offsetOf(std::uint64_t cell) const;
  [[nodiscard]] std::string pathOf(std::uint64_t cell) const;
  /// The cell that holds a byte.
  [[nodiscard]] std::optional<std::uint64_t> cellAround(std::int64_t byte) const;
  /// The cell that starts at a byte.
  [[nodiscard]] std::optional<std::uint64_t> cellAt(std::int64_t byte) const;
  /// The same cells, with dimensions that leave no gap between them made one.
  [[nodiscard]] std::vector<Dimension> mergedDimensions() const;
};

/// A type with an absurd number of fields is one opaque region.
std::vector<Region> regionsOf(const CType& type);
/// Of an array of `count` elements.
std::vector<Region> regionsOf(const CType& element, std::uint64_t count);

/// The indices of a cell.
std::vector<std::uint64_t> coordinatesOf(std::uint64_t cell,
                                         const std::vector<Dimension>& dimensions);

/// One cell of a value.
struct Leaf {
  std::uint64_t offset = 0;
  const CType* type = nullptr;
  std::string path;
};
/// Nothing if there are too many to copy one by one.
std::optional<std::vector<Leaf>> leavesOf(const std::vector<Region>& regions);

} // namespace invgen::frontend
