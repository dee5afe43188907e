#include "program/run/Library.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace invgen::run {
namespace {

/// `Function` is a generic lambda, which serves for both precisions.
template <class Function>
constexpr LibraryFunction exact(std::string_view name, Function function) {
  return {name, [](double, double) { return true; }, function, function};
}

template <class Function>
constexpr LibraryFunction inexact(std::string_view name, Function function) {
  return {name, [](double, double) { return false; }, function, function};
}

/// C leaves open which zero is the greater, and whether a signalling NaN is skipped. A run does not
/// tell the kinds of NaN apart.
template <class Function>
constexpr LibraryFunction extremum(std::string_view name, Function function) {
  const auto isFixed = [](double x, double y) {
    return !std::isunordered(x, y) && (x != y || std::signbit(x) == std::signbit(y));
  };
  return {name, isFixed, function, function};
}

/// As C recommends, -0 comes before +0.
bool comesBefore(double x, double y) { return x < y || (x == y && std::signbit(x)); }

constexpr std::array functions{
    extremum("fmin", [](auto x, auto y) { return std::isnan(y) || comesBefore(x, y) ? x : y; }),
    extremum("fmax", [](auto x, auto y) { return std::isnan(y) || comesBefore(y, x) ? x : y; }),
    // A run rounds every product, which is only one of the things that the build may do.
    inexact("unrounded", [](auto x, auto) { return x; }),
    exact("floor", [](auto x, auto) { return std::floor(x); }),
    exact("ceil", [](auto x, auto) { return std::ceil(x); }),
    exact("sqrt", [](auto x, auto) { return std::sqrt(x); }),
    exact("round", [](auto x, auto) { return std::round(x); }),
    exact("trunc", [](auto x, auto) { return std::trunc(x); }),
    exact("rint", [](auto x, auto) { return std::rint(x); }),
    exact("nearbyint", [](auto x, auto) { return std::nearbyint(x); }),
    exact("fmod", [](auto x, auto y) { return std::fmod(x, y); }),
    exact("remainder", [](auto x, auto y) { return std::remainder(x, y); }),
    exact("fdim", [](auto x, auto y) { return std::fdim(x, y); }),
    // It shows the sign of a NaN, which the standard leaves open.
    inexact("copysign", [](auto x, auto y) { return std::copysign(x, y); }),
    inexact("sin", [](auto x, auto) { return std::sin(x); }),
    inexact("cos", [](auto x, auto) { return std::cos(x); }),
    inexact("tan", [](auto x, auto) { return std::tan(x); }),
    inexact("asin", [](auto x, auto) { return std::asin(x); }),
    inexact("acos", [](auto x, auto) { return std::acos(x); }),
    inexact("atan", [](auto x, auto) { return std::atan(x); }),
    inexact("atan2", [](auto x, auto y) { return std::atan2(x, y); }),
    inexact("sinh", [](auto x, auto) { return std::sinh(x); }),
    inexact("cosh", [](auto x, auto) { return std::cosh(x); }),
    inexact("tanh", [](auto x, auto) { return std::tanh(x); }),
    inexact("exp", [](auto x, auto) { return std::exp(x); }),
    inexact("exp2", [](auto x, auto) { return std::exp2(x); }),
    inexact("expm1", [](auto x, auto) { return std::expm1(x); }),
    inexact("log", [](auto x, auto) { return std::log(x); }),
    inexact("log2", [](auto x, auto) { return std::log2(x); }),
    inexact("log10", [](auto x, auto) { return std::log10(x); }),
    inexact("log1p", [](auto x, auto) { return std::log1p(x); }),
    inexact("cbrt", [](auto x, auto) { return std::cbrt(x); }),
    inexact("erf", [](auto x, auto) { return std::erf(x); }),
    inexact("pow", [](auto x, auto y) { return std::pow(x, y); }),
    inexact("hypot", [](auto x, auto y) { return std::hypot(x, y); }),
};

std::string_view nameOf(const ExprNode& node) {
  switch (node.op) {
  case Op::Min:
    return "fmin";
  case Op::Max:
    return "fmax";
  case Op::Floor:
    return "floor";
  case Op::Ceil:
    return "ceil";
  case Op::Sqrt:
    return "sqrt";
  case Op::Unrounded:
    return "unrounded";
  default:
    return node.name;
  }
}

} // namespace

const LibraryFunction* libraryFunction(const ExprNode& node) {
  const auto* found = std::ranges::find(functions, nameOf(node), &LibraryFunction::name);
  return found == functions.end() ? nullptr : found;
}

} // namespace invgen::run
