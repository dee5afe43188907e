#include "frontend/syntax/Source.h"

#include <algorithm>
#include <array>
#include <cctype>
#include <cerrno>
#include <filesystem>
#include <fstream>

namespace invgen::frontend {

SourceFile::SourceFile(std::string name, std::string text)
    : name_(std::move(name)), text_(std::move(text)) {
  constexpr std::string_view byteOrderMark = "\xEF\xBB\xBF";
  lineStarts_.push_back(text_.starts_with(byteOrderMark) ? byteOrderMark.size() : 0);
  for (std::size_t i = 0; i < text_.size(); ++i) {
    if (text_[i] == '\r' && text_[i + 1] != '\n') {
      if (saved_.empty())
        saved_ = text_;
      text_[i] = '\n';
    }
    if (text_[i] == '\n')
      lineStarts_.push_back(i + 1);
  }
}

std::pair<unsigned, unsigned> SourceFile::lineAndColumn(std::size_t offset) const {
  offset = std::max(offset, lineStarts_.front());
  const auto next = std::ranges::upper_bound(lineStarts_, offset);
  return {next - lineStarts_.begin(), offset - *std::prev(next) + 1};
}

Place Extent::place() const {
  if (file == nullptr)
    return {};
  const auto [line, column] = file->lineAndColumn(begin);
  const auto [endLine, endColumn] = file->lineAndColumn(end);
  return {file->name(), line, column, endLine, endColumn};
}

namespace {

/// How many bytes at the start of `rest` count as white space.
std::size_t blankLength(std::string_view rest) {
  if (rest.starts_with("//"))
    return std::min(rest.find('\n'), rest.size());
  if (rest.starts_with("/*") && rest.find("*/", 2) != std::string_view::npos)
    return rest.find("*/", 2) + 2;
  const bool blank = std::isspace(static_cast<unsigned char>(rest[0])) != 0 || rest[0] == '@' ||
                     rest.starts_with("\\\n") || rest.starts_with("\\\r");
  return blank ? 1 : 0;
}

/// The length of the quoted literal, or else the byte, at the start of `rest`.
std::size_t pieceLength(std::string_view rest) {
  if (rest[0] != '"' && rest[0] != '\'')
    return 1;
  std::size_t length = 1;
  while (length < rest.size() && rest[length] != rest[0])
    length += rest[length] == '\\' ? 2 : 1;
  return std::min(length + 1, rest.size());
}

} // namespace

std::string Extent::text() const {
  if (file == nullptr || end <= begin)
    return {};
  std::string result;
  bool pendingSpace = false;
  // An annotation may go on in the next `//` comment.
  const std::size_t lineStart = file->text().rfind('\n', begin) + 1;
  const bool isInComments =
      std::string_view(file->text()).substr(lineStart, begin - lineStart).find("//") !=
      std::string_view::npos;
  for (auto rest = std::string_view(file->text()).substr(begin, end - begin); !rest.empty();) {
    std::size_t length = blankLength(rest);
    if (isInComments && rest[0] == '\n')
      length = std::min(rest.find_first_not_of("\n\t /"), rest.size());
    const bool blank = length > 0;
    if (!blank) {
      length = pieceLength(rest);
      result += pendingSpace && !result.empty() ? " " : "";
      result += rest.substr(0, length);
    }
    pendingSpace = blank;
    rest.remove_prefix(length);
  }
  return result;
}

std::string readFile(const std::string& path, std::size_t limit) {
  const Place place{.file = path};
  std::error_code error;
  if (std::filesystem::is_directory(path, error))
    throw InputError("cannot read the file: it is a directory", place);
  std::ifstream stream(path, std::ios::binary);
  if (!stream)
    throw InputError("cannot read the file: " + std::generic_category().message(errno), place);
  std::string text;
  std::array<char, 1U << 14U> chunk{};
  while (stream.read(chunk.data(), chunk.size()) || stream.gcount() > 0) {
    text.append(chunk.data(), stream.gcount());
    if (text.size() > limit)
      throw InputError(
          "the file is larger than the limit of " + std::to_string(limit >> 20U) + " MiB", place);
  }
  if (stream.bad())
    throw InputError("cannot read the file: input/output error", place);
  return text;
}

} // namespace invgen::frontend
