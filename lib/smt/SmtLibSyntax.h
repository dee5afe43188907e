#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace invgen::smt {

/// What SMT-LIB input may not exceed. Sizes count a shared subterm each time it
/// is used.
namespace limits {
constexpr std::size_t bytes = 4U << 20U;
constexpr std::size_t nesting = 1000;
constexpr std::size_t unknowns = 1000;
constexpr std::size_t degree = 32;
constexpr std::size_t terms = 10'000;
constexpr std::size_t numberBits = 8192;
constexpr std::size_t iteCases = 256;
constexpr std::size_t formulaSize = 200'000;
/// Subterms evaluated and polynomial terms computed, in all.
constexpr std::size_t work = 2'000'000;
} // namespace limits

/// Both count from 1, columns in bytes.
struct Position {
  unsigned line = 1;
  unsigned column = 1;
};

struct InputError : std::runtime_error {
  InputError(Position where, const std::string& message)
      : std::runtime_error(message), position(where) {}
  Position position;
};

struct SExpression {
  enum class Kind : std::uint8_t { List, Symbol, Number, Keyword, String };
  Kind kind = Kind::List;
  Position position;
  /// A symbol's is without its bars.
  std::string text;
  std::vector<SExpression> items;

  [[nodiscard]] bool isList() const { return kind == Kind::List; }
  /// The symbol that a list starts with, or nothing.
  [[nodiscard]] std::string_view head() const;
  /// These two throw an InputError if the expression is anything else.
  [[nodiscard]] const std::string& symbol() const;
  [[nodiscard]] const std::vector<SExpression>& list() const;
  /// Throws an InputError unless this is a list of `size` items, as in `form`.
  void expectShape(std::size_t size, std::string_view form) const;
};

/// Throws an InputError.
std::vector<SExpression> parseSExpressions(std::string_view text);

/// With bars, if the symbol needs them.
std::string quoteSymbol(const std::string& symbol);

/// Throws an InputError that names the limit, if the amount is above it.
void checkLimit(std::size_t amount, std::size_t limit, std::string_view what, Position position);

} // namespace invgen::smt
