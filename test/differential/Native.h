#pragma once

#include "generator/Generator.h"

#include <filesystem>

namespace invgen::differential {

struct Event {
  bool isProbe = false;
  bool isFloat = false;
  int probe = 0;
  /// An integer extended to 64 bits, or a double.
  std::uint64_t bits = 0;
};

struct NativeRun {
  enum class Ending : char {
    Stopped = 's',
    Blocked = 'b',
    Undefined = 'u', ///< Says UBSan.
    Invalid = 'm',   ///< Says ASan.
    TooLong = 'l',
  };
  std::vector<Event> events;
  Ending ending = Ending::Stopped;
};

/// A run of a program of a batch: on these inputs, and then on random ones.
struct Request {
  std::size_t program = 0;
  std::uint64_t seed = 0;
  std::vector<std::uint64_t> inputs;
};

/// A C compiler, and the executable that runs what it compiles. Throws if a command fails.
struct Toolchain {
  Toolchain(std::string compiler, const std::filesystem::path& directory);

  std::string compiler;
  std::filesystem::path harness;
};

/// Many programs in one library, compiled with ASan and UBSan. Throws if a command fails.
class NativeBatch {
public:
  NativeBatch(const std::vector<RandomProgram>& programs, const Toolchain& toolchain,
              std::filesystem::path directory);

  /// Starts one process for them all.
  [[nodiscard]] std::vector<NativeRun> run(const std::vector<Request>& requests) const;

private:
  std::filesystem::path harness_;
  std::filesystem::path directory_;
};

} // namespace invgen::differential
