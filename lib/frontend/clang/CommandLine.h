#pragma once

#include "frontend/Frontend.h"

#include <span>

namespace invgen::frontend {

/// A header that exists only in memory.
struct BuiltInHeader {
  std::string_view path;
  std::string_view text;
};

constexpr std::string_view builtInDirectory = "/invgen-headers/";
std::span<const BuiltInHeader> builtInHeaders();

/// Clang may not know a processor that GCC does, and it only matters to a few macros.
enum class Processor : std::uint8_t { AsGiven, Default };

/// Clang's flags for a file. Of the user's, it keeps only those that bear on what C text means.
std::vector<std::string> clangFlags(const std::string& file, const Options& options,
                                    Processor processor);

/// Warnings for flags under which the compiled program differs from the model.
std::vector<std::string> flagWarnings(const Options& options);

} // namespace invgen::frontend
