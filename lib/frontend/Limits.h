#pragma once

#include <cstddef>

/// What the front end refuses. docs/limits.md lists the same figures.
namespace invgen::frontend::limits {

constexpr std::size_t fileBytes = 8U << 20U;
/// After preprocessing, with all headers.
constexpr std::size_t tokens = 2'000'000;
/// Between two commas or semicolons. It bounds Clang's recursion on one expression.
constexpr std::size_t expressionTokens = 50'000;
/// Statements and operators inside one another.
constexpr unsigned nesting = 4'000;
/// Calls inside one another.
constexpr unsigned callDepth = 500;
/// Blocks, statements and variables of one entry point, after inlining and unrolling.
constexpr std::size_t programSize = 400'000;

constexpr unsigned annotationNesting = 256;
/// Tokens after macros are expanded, and operators after definitions and quantifiers are.
constexpr std::size_t annotationSize = 100'000;
/// The largest constant power that is multiplied out.
constexpr unsigned exponent = 64;
/// The digits of a number in an annotation, and the size of its exponent.
constexpr unsigned literalDigits = 2'000;

} // namespace invgen::frontend::limits
