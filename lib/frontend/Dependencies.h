#pragma once

#include "frontend/Frontend.h"

namespace invgen::frontend {

/// The other files that define a function or object which a file's code names, directly or not.
/// It takes one build of each file, so no verdict may rest on it.
std::set<std::size_t> filesUsedBy(const Project& project, std::size_t file);

/// What parsing a file has to say, with no program: its diagnostics, headers and unchecked places.
Unit parsingOf(const Project& project, std::size_t file);

} // namespace invgen::frontend
