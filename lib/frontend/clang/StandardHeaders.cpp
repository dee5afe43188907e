#include "frontend/clang/StandardHeaders.h"

#include "frontend/build/Words.h"

#include <filesystem>

namespace invgen::frontend {

namespace {

/// With the common extensions of glibc and newlib.
constexpr std::string_view libraryHeaders =
    "aio alloca assert byteswap complex cpio ctype dirent dlfcn endian err errno error execinfo "
    "fcntl features features-time64 fenv float fmtmsg fnmatch ftw getopt glob grp iconv ieeefp "
    "ifaddrs inttypes iso646 langinfo libgen limits locale malloc math memory monetary mqueue "
    "netdb newlib nl_types poll pthread pwd reent regex sched search semaphore setjmp signal spawn "
    "stdalign stdarg stdatomic stdbit stdbool stdc-predef stddef stdint stdio stdlib stdnoreturn "
    "string strings sysexits syslog tar termios tgmath threads time uchar ucontext ulimit unistd "
    "utime utmpx values wchar wctype wordexp";
constexpr std::string_view libraryFolders =
    "arpa asm asm-generic bits gnu linux machine net netinet ssp sys";

bool hasPart(std::string_view path, std::string_view part) {
  return path.find(part) != std::string_view::npos;
}

} // namespace

bool isInSystemDirectory(std::string_view path) {
  const std::size_t end = path.find("-eabi/include/");
  const bool isInToolchain =
      end != std::string_view::npos && path.substr(path.rfind('/', end) + 1).starts_with("arm");
  return path.starts_with("/usr/include/") || path.starts_with("/usr/lib/") || isInToolchain;
}

bool isStandardHeader(std::string_view path) {
  if (!isInSystemDirectory(path))
    return false;
  const std::string normal = std::filesystem::path(path).lexically_normal();
  if (hasPart(normal, "/lib/gcc/"))
    return true;
  constexpr std::string_view root = "/include/";
  if (!hasPart(normal, root))
    return false;
  std::string_view name = std::string_view(normal).substr(normal.find(root) + root.size());
  const auto folder = [&] { return name.substr(0, name.find('/')); };
  if (hasPart(name, "/") && (hasPart(folder(), "-linux-") || folder() == "newlib"))
    name.remove_prefix(folder().size() + 1);
  if (hasPart(name, "/"))
    return isOneOf(folder(), libraryFolders);
  return name.starts_with('_') || isOneOf(name.substr(0, name.rfind('.')), libraryHeaders);
}

} // namespace invgen::frontend
