#include "frontend/build/Words.h"

#include "frontend/syntax/Source.h"

#include <llvm/ADT/StringExtras.h>

#include <algorithm>
#include <filesystem>
#include <utility>

namespace invgen::frontend {

namespace {

constexpr std::size_t responseFileBytes = 8U << 20U;
/// Ends a file that names itself.
constexpr std::size_t mostResponseFiles = 100;

/// Removes the first of some patterns, and gives it.
std::string_view popPattern(std::string_view& patterns) {
  const std::string_view first = patterns.substr(0, patterns.find(' '));
  patterns.remove_prefix(std::min(first.size() + 1, patterns.size()));
  return first;
}

} // namespace

Words splitCommand(std::string_view command) {
  Words words;
  bool inWord = false;
  char quote = 0;
  for (std::size_t i = 0; i < command.size(); ++i) {
    const char c = command[i];
    if (quote == 0 && std::string_view(" \t\r\n").find(c) != std::string_view::npos) {
      inWord = false;
      continue;
    }
    if (!std::exchange(inWord, true))
      words.emplace_back();
    const bool escapes =
        c == '\\' && i + 1 < command.size() &&
        (quote == 0 || (quote == '"' &&
                        std::string_view("\"\\$`").find(command[i + 1]) != std::string_view::npos));
    if (escapes)
      words.back() += command[++i];
    else if (c == quote || (quote == 0 && (c == '"' || c == '\'')))
      quote = quote == 0 ? c : '\0';
    else
      words.back() += c;
  }
  return words;
}

Words splitAt(std::string_view text, std::string_view separators) {
  llvm::SmallVector<llvm::StringRef> parts;
  llvm::SplitString(text, parts, separators);
  return {parts.begin(), parts.end()};
}

void append(Words& words, const Words& more) {
  words.insert(words.end(), more.begin(), more.end());
}

std::string lowerCase(std::string_view text) { return llvm::StringRef(text).lower(); }

bool isOneOf(std::string_view word, std::string_view patterns) {
  while (!patterns.empty())
    if (const std::string_view pattern = popPattern(patterns);
        pattern.size() > 1 && pattern.ends_with('*')
            ? word.starts_with(pattern.substr(0, pattern.size() - 1))
            : word == pattern)
      return true;
  return false;
}

bool hasOneOf(const Words& words, std::string_view patterns) {
  return std::ranges::any_of(words, [&](const auto& word) { return isOneOf(word, patterns); });
}

Words filledIn(std::string_view text, const std::string& value) {
  Words words = splitAt(text, " ");
  for (std::string& word : words)
    if (const std::size_t gap = word.find("{}"); gap != std::string::npos)
      word.replace(gap, 2, value);
  return words;
}

FlagReader::FlagReader(const Words& words, std::string directory)
    : directory_(std::move(directory)) {
  prepend(words);
}

void FlagReader::prepend(const Words& words) {
  for (Words pending = words; !pending.empty();) {
    std::string word = std::move(pending.back());
    pending.pop_back();
    if (!word.starts_with('@')) {
      words_.push_front(std::move(word));
      continue;
    }
    const std::string path = std::filesystem::path(directory_) / word.substr(1);
    if (++filesRead_ > mostResponseFiles)
      throw InputError("the flags name more than the limit of " +
                           std::to_string(mostResponseFiles) + " response files",
                       Place{.file = path});
    const std::string text = readFile(path, responseFileBytes);
    if (text.find('\0') != std::string::npos)
      throw InputError("this response file is not UTF-8", Place{.file = path});
    append(pending, splitCommand(text.substr(text.starts_with("\xEF\xBB\xBF") ? 3 : 0)));
  }
}

std::optional<std::string> FlagReader::take(std::string_view patterns) {
  while (!patterns.empty() && !atEnd())
    if (std::optional<std::string> value = takeOne(popPattern(patterns)))
      return value;
  return std::nullopt;
}

std::optional<std::string> FlagReader::takeWhole(std::string_view patterns) {
  return isOneOf(next(), patterns) ? std::optional(pop()) : std::nullopt;
}

std::optional<std::string> FlagReader::takeOne(std::string_view pattern) {
  const std::string& word = next();
  const bool hasSecond = words_.size() > 1;
  const std::string_view stem = pattern.substr(0, pattern.size() - 1);
  if (pattern.ends_with('+') || pattern.ends_with('=')) {
    const std::string_view joined = pattern.ends_with('+') ? stem : pattern;
    if (word == stem)
      return hasSecond ? std::optional(consume(2, words_[1])) : std::nullopt;
    if (word.starts_with(joined))
      return consume(1, word.substr(joined.size()));
  } else if (pattern.ends_with('*') ? word.starts_with(stem) : word == pattern) {
    return consume(1, pattern.ends_with('*') ? word.substr(stem.size()) : "");
  } else if (hasSecond && pattern.starts_with(word) && pattern == word + '=' + words_[1]) {
    return consume(2, "");
  }
  return std::nullopt;
}

std::string FlagReader::consume(std::size_t count, std::string value) {
  quoted_ = "'" + words_[0] + (count > 1 ? " " + words_[1] : "") + "'";
  words_.erase(words_.begin(), words_.begin() + static_cast<std::ptrdiff_t>(count));
  return value;
}

} // namespace invgen::frontend
