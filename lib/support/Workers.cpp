#include "support/Workers.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <optional>
#include <system_error>
#include <vector>

namespace invgen {
namespace {

/// What precedes the bytes of each message on the pipe.
struct Header {
  std::uint64_t size = 0;
  /// Nonzero if the bytes are the text of an exception that ended the work.
  std::uint64_t isFailure = 0;
};

/// In a worker, the pipe to its parent.
int channelDescriptor = -1;

void writeAll(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor, bytes.data(), bytes.size());
    if (written >= 0)
      bytes.remove_prefix(written);
    else if (errno != EINTR)
      ::_exit(EXIT_FAILURE); // Nobody listens any more.
  }
}

void writeMessage(int descriptor, std::string_view bytes, bool isFailure) {
  const Header header{bytes.size(), isFailure};
  writeAll(descriptor, {reinterpret_cast<const char*>(&header), sizeof header});
  writeAll(descriptor, bytes);
}

/// Cuts a new worker loose from all that its parent set up for itself.
void detach(pid_t parent, int pipe) {
  ::prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (::getppid() != parent)
    ::_exit(EXIT_FAILURE);
  for (const int signal : {SIGSEGV, SIGABRT, SIGBUS, SIGFPE, SIGCHLD})
    std::signal(signal, SIG_DFL);
  // A library that calls exit() must not run the parent's exit handlers.
  std::atexit([] { ::_exit(EXIT_FAILURE); });
  // A pipe reports its end only when no process holds it open, so let go of the parent's own.
  ::close(channelDescriptor);
  channelDescriptor = ::fcntl(pipe, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
  ::close(pipe);
  ::dup2(::open("/dev/null", O_WRONLY), STDOUT_FILENO);
  const rlimit none{};
  ::setrlimit(RLIMIT_CORE, &none);
}

[[noreturn]] void runWorker(const Job& job) {
  limitHeap(job.megabytes);
  try {
    job.work(Channel(channelDescriptor));
  } catch (const std::bad_alloc&) {
    writeMessage(channelDescriptor, "out of memory", true);
  } catch (const std::exception& error) {
    writeMessage(channelDescriptor, error.what(), true);
  } catch (...) {
    writeMessage(channelDescriptor, "unknown exception", true);
  }
  ::_exit(EXIT_SUCCESS);
}

} // namespace

void limitHeap(std::size_t megabytes) {
  rlimit limit{};
  if (megabytes == 0 || ::getrlimit(RLIMIT_DATA, &limit) != 0)
    return;
  constexpr int fieldOfData = 6;
  std::size_t pages = 0;
  std::ifstream sizes("/proc/self/statm");
  for (int field = 0; field < fieldOfData; ++field)
    sizes >> pages;
  limit.rlim_cur = std::min<rlim_t>(limit.rlim_max, (pages * ::getpagesize()) + (megabytes << 20));
  ::setrlimit(RLIMIT_DATA, &limit);
}

void Channel::send(std::string_view message) const { writeMessage(descriptor_, message, false); }

struct Workers::Process {
  Job job;
  pid_t id = 0;
  int pipe = -1;
  std::string unread;
  /// Set once the reason for its end is known.
  std::optional<WorkerEnd> end;

  void kill(WorkerEnd::Kind reason) {
    ::kill(id, SIGKILL);
    job.limit = Deadline::never();
    if (!end)
      end = WorkerEnd{reason};
  }

  /// Reads once and delivers the messages that are complete. False at the end of the pipe.
  bool receive() {
    std::array<char, 1 << 16> buffer;
    const ssize_t count = ::read(pipe, buffer.data(), buffer.size());
    if (count <= 0)
      return count < 0 && errno == EINTR;
    unread.append(buffer.data(), count);
    std::string_view rest = unread;
    for (Header header; rest.size() >= sizeof header;) {
      std::memcpy(&header, rest.data(), sizeof header);
      if (rest.size() - sizeof header < header.size)
        break;
      const std::string_view message = rest.substr(sizeof header, header.size);
      rest.remove_prefix(sizeof header + header.size);
      if (header.isFailure != 0)
        end = WorkerEnd{WorkerEnd::Kind::Crashed, std::string(message)};
      else
        job.onMessage(message);
    }
    unread.erase(0, unread.size() - rest.size());
    return true;
  }

  [[nodiscard]] WorkerEnd reap() const {
    ::close(pipe);
    int status = 0;
    while (::waitpid(id, &status, 0) < 0 && errno == EINTR) {
    }
    if (end)
      return *end;
    if (WIFSIGNALED(status))
      return {WorkerEnd::Kind::Crashed, ::strsignal(WTERMSIG(status))};
    if (WEXITSTATUS(status) != EXIT_SUCCESS)
      return {WorkerEnd::Kind::Crashed, "a library called exit()"};
    return {};
  }
};

Workers::Workers() = default;

Workers::~Workers() {
  for (Process& process : processes_) {
    process.kill(WorkerEnd::Kind::Stopped);
    static_cast<void>(process.reap());
  }
}

Workers::Id Workers::start(Job job) {
  std::array<int, 2> pipe{};
  if (::pipe2(pipe.data(), O_CLOEXEC) != 0)
    throw std::system_error(errno, std::generic_category(), "cannot open a pipe to a worker");
  const pid_t parent = ::getpid();
  const pid_t child = ::fork();
  if (child == 0) {
    detach(parent, pipe[1]);
    runWorker(job);
  }
  const int error = errno;
  ::close(pipe[1]);
  if (child < 0) {
    ::close(pipe[0]);
    throw std::system_error(error, std::generic_category(), "cannot start a worker");
  }
  processes_.push_back({std::move(job), child, pipe[0]});
  return child;
}

void Workers::stop(Id id) {
  for (Process& process : processes_)
    if (process.id == id)
      process.kill(WorkerEnd::Kind::Stopped);
}

void Workers::hurry(Id id, double seconds) {
  for (Process& process : processes_)
    if (process.id == id)
      process.job.limit = process.job.limit.atMost(seconds);
}

void Workers::setLimit(Id id, const Deadline& limit) {
  for (Process& process : processes_)
    if (process.id == id)
      process.job.limit = limit;
}

std::size_t Workers::running() const { return processes_.size(); }

void Workers::wait() {
  if (processes_.empty())
    return;
  std::vector<pollfd> pipes;
  double seconds = 3600;
  for (Process& process : processes_) {
    if (process.job.limit.passed())
      process.kill(WorkerEnd::Kind::TimedOut);
    pipes.push_back({process.pipe, POLLIN, 0});
    seconds = std::min(seconds, std::max(process.job.limit.secondsLeft(), 0.0));
  }
  if (::poll(pipes.data(), pipes.size(), static_cast<int>(std::ceil(seconds * 1000))) <= 0)
    return;
  // Handlers only append to the list, so its start stays in step with `pipes`.
  auto next = processes_.begin();
  for (const pollfd& pipe : pipes) {
    const auto process = next++;
    if (pipe.revents == 0 || process->receive())
      continue;
    const WorkerEnd end = process->reap();
    const Job job = std::move(process->job);
    processes_.erase(process);
    job.onEnd(end);
  }
}

void Workers::waitForAll() {
  while (running() > 0)
    wait();
}

} // namespace invgen
