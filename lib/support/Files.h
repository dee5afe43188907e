#pragma once

#include <string>
#include <string_view>
#include <system_error>
#include <variant>

namespace invgen {

/// All bytes of a file, or `file_too_large` if there are more than `limit`.
std::variant<std::string, std::error_code> readWholeFile(const std::string& path,
                                                         std::size_t limit);

/// What would most likely keep writeWholeFile from working, found without writing.
std::error_code checkWritable(const std::string& path);

/// Replaces a file, or the target of a symbolic link, in one step: on failure the old content
/// stays. A device or pipe is simply written to.
std::error_code writeWholeFile(const std::string& path, std::string_view content);

/// Whether two paths lead to the same regular file, or would once it exists.
bool isSameFile(const std::string& a, const std::string& b);

} // namespace invgen
