#pragma once

#include <string>
#include <string_view>

namespace invgen {

// Source text and file names may hold any bytes. Both functions give valid UTF-8.

/// Spells control characters, and bytes that are not UTF-8, as `\xNN`. A tab becomes a space.
std::string escapeUnprintable(std::string_view text);
/// For XML text or a quoted attribute. Line breaks are kept.
std::string escapeXml(std::string_view text);

} // namespace invgen
