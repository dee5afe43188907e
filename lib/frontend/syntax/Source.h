#pragma once

#include "frontend/Frontend.h"

#include <stdexcept>

namespace invgen::frontend {

class SourceFile {
public:
  SourceFile(std::string name, std::string text);

  [[nodiscard]] const std::string& name() const { return name_; }
  /// With a line feed in place of each carriage return that ends a line alone.
  [[nodiscard]] const std::string& text() const { return text_; }
  /// The same bytes as they were saved.
  [[nodiscard]] const std::string& saved() const { return saved_.empty() ? text_ : saved_; }
  /// Both count from 1. A byte-order mark takes no column.
  [[nodiscard]] std::pair<unsigned, unsigned> lineAndColumn(std::size_t offset) const;

private:
  std::string name_;
  std::string text_;
  /// Empty if it is the text.
  std::string saved_;
  std::vector<std::size_t> lineStarts_;
};

/// The bytes from `begin` up to `end` of a file.
struct Extent {
  const SourceFile* file = nullptr;
  std::uint32_t begin = 0;
  std::uint32_t end = 0;

  [[nodiscard]] Place place() const;
  /// On one line, without comments, and with single spaces.
  [[nodiscard]] std::string text() const;
  [[nodiscard]] Extent through(const Extent& last) const { return {file, begin, last.end}; }
  auto operator<=>(const Extent&) const = default;
};

/// Input that cannot be translated. It never leaves the front end.
class InputError : public std::runtime_error {
public:
  InputError(const std::string& message, const Extent& extent)
      : std::runtime_error(message), place_(extent.place()) {}
  InputError(const std::string& message, Place place)
      : std::runtime_error(message), place_(std::move(place)) {}

  [[nodiscard]] Diagnostic diagnostic() const {
    return {Diagnostic::Severity::Error, what(), place_};
  }

private:
  Place place_;
};

/// Throws InputError if `path` is no readable file of at most `limit` bytes.
std::string readFile(const std::string& path, std::size_t limit);

} // namespace invgen::frontend
