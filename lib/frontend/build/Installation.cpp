#include "frontend/build/Installation.h"

#include "support/Files.h"

#include <cstdlib>

namespace invgen::frontend {

namespace {

constexpr std::size_t driverBytes = 16U << 20U;

/// The numbers of `12` or `12.2.0`, and none for any other text.
Words versionIn(std::string_view text) {
  constexpr std::size_t longest = 8;
  const bool isVersion =
      text.size() <= longest && text.find_first_not_of("0123456789.") == std::string_view::npos;
  return isVersion ? splitAt(text, ".") : Words();
}

Words versionInName(const std::filesystem::path& program) {
  const std::string name = program.filename();
  return versionIn(name.substr(name.rfind('-') + 1));
}

/// GCC keeps its own files in a folder that is named for its version.
Words versionOfFolder(const std::filesystem::path& prefix, const std::string& triple) {
  std::vector<Words> found;
  std::error_code error;
  for (const char* folder : {"lib/gcc", "lib/gcc-cross"})
    for (const auto& entry : std::filesystem::directory_iterator(prefix / folder / triple, error))
      found.push_back(versionIn(entry.path().filename().string()));
  return found.size() == 1 ? found[0] : Words();
}

/// Debian names files by the first number alone, but the driver holds all three as a string.
Words completed(const std::string& major, const std::filesystem::path& program) {
  const auto content = readWholeFile(program, driverBytes);
  if (const auto* bytes = std::get_if<std::string>(&content)) {
    const std::string start = '\0' + major + '.';
    for (auto at = bytes->find(start); at != std::string::npos; at = bytes->find(start, at + 1))
      if (Words version = versionIn(bytes->c_str() + at + 1); version.size() == 3)
        return version;
  }
  return {major};
}

} // namespace

Installation::Installation(const std::string& compiler, const std::string& directory)
    : named_(compiler) {
  const auto tryPath = [&](const std::filesystem::path& path) {
    std::error_code error;
    const std::filesystem::path real = std::filesystem::canonical(path, error);
    const bool isLauncher = isOneOf(real.filename().string(), "ccache sccache distcc icecc");
    if (program_.empty() && !isLauncher)
      program_ = real;
    return isLauncher;
  };
  // A launcher that goes by the compiler's name finds the real one on the path.
  if (named_.has_parent_path() && !tryPath(directory / named_))
    return;
  const char* path = std::getenv("PATH");
  for (const std::string& folder : splitAt(path != nullptr ? path : "", ":"))
    tryPath(folder / named_.filename());
}

bool Installation::isClang() const { return program_.filename().string().starts_with("clang"); }

Words Installation::gccVersion(const std::string& triple) const {
  Words version = versionInName(named_);
  if (program_.empty())
    return version;
  if (version.empty())
    version = versionInName(program_);
  if (version.empty())
    version = versionOfFolder(program_.parent_path().parent_path(),
                              triple.empty() ? INVGEN_MULTIARCH : triple);
  return version.size() == 1 ? completed(version[0], program_) : version;
}

Words Installation::libraryDirectories(const std::string& triple) const {
  const std::filesystem::path& program = named_.is_absolute() ? named_ : program_;
  const std::filesystem::path prefix =
      program.empty() ? "/usr" : program.parent_path().parent_path();
  Words found;
  for (const auto& headers : {prefix / triple / "include", prefix / "lib" / triple / "include"})
    if (std::error_code error; std::filesystem::is_directory(headers, error))
      found.push_back(headers);
  return found;
}

} // namespace invgen::frontend
