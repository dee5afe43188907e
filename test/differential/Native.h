#pragma once

#include "Generator.h"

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
  enum class Ending : char { Stopped = 's', Blocked = 'b', Undefined = 'u', TooLong = 'l' };
  std::vector<Event> events;
  Ending ending = Ending::Stopped;
};

/// Declares what random programs call.
std::string declarations();

/// Many programs in one executable, compiled with UBSan. Throws if that fails.
class NativeBatch {
public:
  NativeBatch(const std::vector<RandomProgram>& programs, const std::string& compiler,
              std::filesystem::path directory);

  /// Runs on random inputs.
  [[nodiscard]] std::vector<NativeRun> sample(std::size_t program, int count) const;
  [[nodiscard]] NativeRun run(std::size_t program, const std::vector<std::uint64_t>& inputs) const;

private:
  [[nodiscard]] std::vector<NativeRun> execute(std::size_t program,
                                               const std::string& requests) const;

  std::filesystem::path directory_;
};

} // namespace invgen::differential
