#pragma once

#include <deque>
#include <optional>
#include <string>
#include <vector>

namespace invgen::frontend {

using Words = std::vector<std::string>;

/// Splits a command as a POSIX shell would, without expanding anything.
Words splitCommand(std::string_view command);
/// The parts between any of the separators, but for empty ones.
Words splitAt(std::string_view text, std::string_view separators);
void append(Words& words, const Words& more);
std::string lowerCase(std::string_view text);

/// Matches a word against patterns with spaces between them. A `*` after some text stands for any
/// further text.
bool isOneOf(std::string_view word, std::string_view patterns);
bool hasOneOf(const Words& words, std::string_view patterns);
/// The words of a text, with the value in place of each `{}`.
Words filledIn(std::string_view text, const std::string& value);

/// Takes flags, with their values, from the front of a command line.
class FlagReader {
public:
  /// Each `@file` is replaced by the words in it. Throws InputError if one cannot be read.
  FlagReader(const Words& words, std::string directory);

  [[nodiscard]] bool atEnd() const { return words_.empty(); }
  [[nodiscard]] const std::string& next() const { return words_.front(); }
  /// Takes the next flag if it has one of the patterns, and gives its value.
  ///
  ///     -a     -a
  ///     -a*    -aVALUE
  ///     -a+    -aVALUE, or -a VALUE
  ///     -a=    -a=VALUE, or -a VALUE
  ///     -a=b   -a=b, or -a b
  std::optional<std::string> take(std::string_view patterns);
  /// Takes the next flag if `isOneOf` says so, and gives all of it.
  std::optional<std::string> takeWhole(std::string_view patterns);
  std::string pop() { return consume(1, next()); }
  /// The flag that was last taken, as it was written and in quotes.
  [[nodiscard]] const std::string& quoted() const { return quoted_; }
  /// These come next.
  void prepend(const Words& words);

private:
  std::optional<std::string> takeOne(std::string_view pattern);
  std::string consume(std::size_t count, std::string value);

  std::deque<std::string> words_;
  std::string directory_;
  std::string quoted_;
  std::size_t filesRead_ = 0;
};

} // namespace invgen::frontend
