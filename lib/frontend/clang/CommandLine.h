#pragma once

#include "frontend/build/Build.h"

#include <span>

namespace invgen::frontend {

/// A header that exists only in memory.
struct BuiltInHeader {
  std::string_view path;
  std::string_view text;
};

constexpr std::string_view builtInDirectory = "/invgen-headers/";
std::span<const BuiltInHeader> builtInHeaders();

/// Clang's flags for a file.
Words clangFlags(const std::string& file, const Build& build, DataModel dataModel);

} // namespace invgen::frontend
