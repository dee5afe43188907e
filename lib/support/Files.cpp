#include "support/Files.h"

#include <unistd.h>

#include <array>
#include <cstdio>
#include <filesystem>
#include <memory>

namespace invgen {
namespace {

namespace fs = std::filesystem;

std::error_code lastError() { return {errno, std::generic_category()}; }

fs::file_status statusOf(const std::string& path) {
  std::error_code ignored;
  return fs::status(path, ignored);
}

/// Renaming would replace a device, or cut /dev/stdout off from the file behind it.
bool isStream(const std::string& path) {
  return fs::is_other(statusOf(path)) || path == "/dev/stdout" || path == "/dev/stderr" ||
         path.starts_with("/dev/fd/");
}

fs::path resolved(const std::string& path) {
  std::error_code error;
  const fs::path result = fs::weakly_canonical(fs::absolute(path, error), error);
  return error ? fs::path(path) : result;
}

std::error_code write(const std::string& path, const char* mode, std::string_view content) {
  std::FILE* file = std::fopen(path.c_str(), mode);
  if (file == nullptr)
    return lastError();
  std::error_code error;
  if (std::fwrite(content.data(), 1, content.size(), file) != content.size())
    error = lastError();
  if (std::fclose(file) != 0 && !error)
    error = lastError();
  return error;
}

} // namespace

std::variant<std::string, std::error_code> readWholeFile(const std::string& path,
                                                         std::size_t limit) {
  const auto close = [](std::FILE* file) { std::fclose(file); };
  const std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(path.c_str(), "rb"));
  if (!file)
    return lastError();
  std::string content;
  std::array<char, 1 << 16> buffer;
  while (const std::size_t count = std::fread(buffer.data(), 1, buffer.size(), file.get())) {
    content.append(buffer.data(), count);
    if (content.size() > limit)
      return std::make_error_code(std::errc::file_too_large);
  }
  if (std::ferror(file.get()) != 0)
    return lastError();
  return content;
}

std::error_code checkWritable(const std::string& path) {
  const fs::file_status status = statusOf(path);
  if (fs::is_directory(status))
    return std::make_error_code(std::errc::is_a_directory);
  if (fs::exists(status) && ::access(path.c_str(), W_OK) != 0)
    return lastError();
  if (!isStream(path) && ::access((resolved(path).parent_path() / "").c_str(), W_OK) != 0)
    return lastError();
  return {};
}

std::error_code writeWholeFile(const std::string& path, std::string_view content) {
  if (isStream(path))
    return write(path, "ab", content);
  const fs::path target = resolved(path);
  const fs::path draft = target.parent_path() / (".invgen-" + std::to_string(::getpid()) + ".tmp");
  std::error_code ignored;
  fs::remove(draft, ignored);
  std::error_code error = write(draft, "wbx", content);
  if (const fs::file_status old = statusOf(target); !error && fs::exists(old))
    fs::permissions(draft, old.permissions(), ignored);
  if (!error)
    fs::rename(draft, target, error);
  if (error)
    fs::remove(draft, ignored);
  return error;
}

bool isSameFile(const std::string& a, const std::string& b) {
  if (fs::is_other(statusOf(a)))
    return false;
  std::error_code ignored;
  return fs::equivalent(a, b, ignored) || resolved(a) == resolved(b);
}

} // namespace invgen
