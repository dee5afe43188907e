#pragma once

#include "logic/Terms.h"

#include <array>

namespace invgen::engines::arrays {

/// How the open values of an array or an input are chosen in one run.
enum class Taste : std::uint8_t { Wide, Narrow, Natural, Positive, Binary, Rising, Same };
constexpr unsigned tasteCount = 7;
/// A value for a place, which is the same each time.
double valueOf(Taste taste, std::uint64_t seed, std::int64_t place);

/// The elements of an array in a run.
class Cells {
public:
  struct Cell {
    double value = 0;
    /// Sketch::Write::number, or 0 if the value is open.
    std::uint32_t writer = 0;
  };
  using Filling = std::function<Cell(std::int64_t index)>;

  [[nodiscard]] Cell at(std::int64_t index) const;
  void set(std::int64_t index, Cell cell) { single_[index] = cell; }
  void fill(std::int64_t first, std::int64_t last, Filling filling);

private:
  struct Layer {
    std::int64_t first;
    std::int64_t last;
    Filling filling;
  };
  std::map<std::int64_t, Cell> single_;
  /// Oldest first.
  std::vector<Layer> layers_;
};

/// A state of a run of a Sketch.
struct World {
  /// By the number of each variable and size.
  std::vector<double> values;
  std::map<Var, std::shared_ptr<const Cells>> arrays;
  /// Quantifiers try the integers from `firstIndex` to below this.
  int end = 0;
  /// What unspecified functions depend on.
  std::uint64_t seed = 0;
};
constexpr int firstIndex = -2;

/// Computes a term or a formula in a World, fast and in floating point.
class Meter {
public:
  struct Bindings;
  using Code = std::function<double(const World&, Bindings&)>;

  explicit Meter(const Polynomial& term);
  /// It must hold for all values of its free bound variables, but for number 0 if `isIndexed`.
  explicit Meter(const Formula& formula, bool isIndexed = false);

  /// `index` is the value of bound variable 0.
  [[nodiscard]] double operator()(const World& world, double index = 0) const;
  [[nodiscard]] bool holds(const World& world, double index = 0) const {
    return (*this)(world, index) != 0;
  }

private:
  Code code_;
};

} // namespace invgen::engines::arrays
