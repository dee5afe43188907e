#pragma once

#include <string>

namespace invgen {

/// A stretch of source text. Lines and columns count from 1.
struct Place {
  std::string file;
  unsigned line = 0;
  unsigned column = 0;
  unsigned endLine = 0;
  unsigned endColumn = 0;
  auto operator<=>(const Place&) const = default;
};

} // namespace invgen
