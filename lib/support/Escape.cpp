#include "support/Escape.h"

#include <fmt/core.h>

#include <array>
#include <bit>

namespace invgen {
namespace {

/// The bytes of the printable character that starts the text, or 0 if none does.
std::size_t printableLength(std::string_view text) {
  const auto first = static_cast<unsigned char>(text.front());
  const std::size_t length = std::countl_one(first);
  if (length == 0)
    return first >= ' ' && first != 0x7f ? 1 : 0;
  if (length == 1 || length > 4 || length > text.size())
    return 0;
  char32_t code = first & (0x7fU >> length);
  for (const unsigned char byte : text.substr(1, length - 1)) {
    if (std::countl_one(byte) != 1)
      return 0;
    code = code << 6 | (byte & 0x3fU);
  }
  // Smaller codes are overlong encodings, or the second range of control characters.
  constexpr std::array<char32_t, 5> smallest{0, 0, 0xa0, 0x800, 0x10000};
  const bool isSurrogate = code >= 0xd800 && code <= 0xdfff;
  const bool isCharacter = code <= 0x10ffff && code != 0xfffe && code != 0xffff && !isSurrogate;
  return code >= smallest[length] && isCharacter ? length : 0;
}

/// `spell` gives the replacement of a byte, or null for the usual treatment.
std::string escape(std::string_view text, const char* (*spell)(char)) {
  std::string result;
  while (!text.empty()) {
    const std::size_t length = printableLength(text);
    if (const char* spelling = spell(text.front()))
      result += spelling;
    else if (length > 0)
      result += text.substr(0, length);
    else
      result += fmt::format("\\x{:02x}", static_cast<unsigned char>(text.front()));
    text.remove_prefix(length > 0 ? length : 1);
  }
  return result;
}

} // namespace

std::string escapeUnprintable(std::string_view text) {
  return escape(text, [](char byte) { return byte == '\t' ? " " : nullptr; });
}

std::string escapeXml(std::string_view text) {
  return escape(text, [](char byte) -> const char* {
    switch (byte) {
    case '&':
      return "&amp;";
    case '<':
      return "&lt;";
    case '>':
      return "&gt;";
    case '"':
      return "&quot;";
    case '\'':
      return "&apos;";
    case '\t':
      return " ";
    case '\n':
      return "\n";
    default:
      return nullptr;
    }
  });
}

} // namespace invgen
