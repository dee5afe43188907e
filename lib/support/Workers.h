#pragma once

#include "support/Deadline.h"

#include <cstdint>
#include <functional>
#include <list>
#include <string>
#include <string_view>

namespace invgen {

/// A worker's line to its parent.
class Channel {
public:
  explicit Channel(int descriptor) : descriptor_(descriptor) {}
  /// Any bytes. They arrive as one message, or not at all if the worker is killed meanwhile.
  void send(std::string_view message) const;

private:
  int descriptor_;
};

struct WorkerEnd {
  enum class Kind : std::uint8_t { Finished, Stopped, TimedOut, Crashed };
  Kind kind = Kind::Finished;
  /// For Crashed, such as `Segmentation fault` or `out of memory`.
  std::string reason;
};

struct Job {
  /// Runs in a forked copy of this process, whose standard output goes nowhere.
  std::function<void(const Channel&)> work;
  /// These two run in this process, inside Workers::wait. They may start and stop workers.
  std::function<void(std::string_view)> onMessage;
  std::function<void(const WorkerEnd&)> onEnd;
  /// When the worker is killed.
  Deadline limit = Deadline::never();
  /// For limitHeap.
  std::size_t megabytes = 0;
};

/// Lets the heap of this process grow by this much. 0 changes nothing. What it has already, such as
/// the trees of a large project, does not count.
void limitHeap(std::size_t megabytes);

/// Child processes, for code that may hang, crash, call exit() or eat all memory. None outlives
/// this object, or this process, however that ends.
class Workers {
public:
  using Id = int;

  Workers();
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;
  ~Workers();

  /// Throws std::system_error if the system has no process or pipe to spare.
  Id start(Job job);
  /// Kills a worker. What it has sent, and then its end, are still delivered.
  void stop(Id id);
  /// Brings a worker's limit forward to at most `seconds` from now.
  void hurry(Id id, double seconds);
  void setLimit(Id id, const Deadline& limit);
  /// Those whose end has not been delivered.
  [[nodiscard]] std::size_t running() const;
  /// Sleeps until a worker sends, ends or passes its limit, and handles that.
  void wait();
  void waitForAll();

private:
  struct Process;
  std::list<Process> processes_;
};

} // namespace invgen
