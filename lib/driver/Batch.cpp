#include "driver/Batch.h"

#include "report/Formats.h"
#include "smt/Solver.h"
#include "support/Workers.h"

#include <fmt/core.h>

namespace invgen::driver {
namespace {

/// The parser reserves a large stack, which counts against the limit even if it is not touched.
constexpr std::size_t megabytesForParsing = 512;

class BatchRun {
public:
  BatchRun(const Batch& batch, const std::function<void(const FileContext&)>& work)
      : batch_(batch), work_(work) {}

  std::vector<FileReport> run() {
    for (std::size_t index = 0; index < batch_.paths.size(); ++index) {
      while (workers_.running() >= batch_.filesAtATime)
        workers_.wait();
      published_.emplace_back();
      reports_.push_back({.path = batch_.paths[index], .complete = false});
      try {
        start(index);
      } catch (const std::system_error& error) {
        add(index, Message::Severity::Error, error.what());
      }
    }
    workers_.waitForAll();
    return std::move(reports_);
  }

private:
  void start(std::size_t index) {
    const Deadline deadline = Deadline::in(batch_.limits.timeout);
    const auto began = std::chrono::steady_clock::now();
    const auto elapsed = [began] {
      return std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
    };
    workers_.start({
        [&](const Channel& channel) { workInProcess(index, deadline, channel); },
        [this, index, elapsed](std::string_view message) {
          if (message.front() == reportTag)
            published_[index] = message.substr(1);
          else
            batch_.log(fmt::format("[{:.2f} s] {}: {}", elapsed(), batch_.paths[index],
                                   message.substr(1)));
        },
        [this, index, elapsed](const WorkerEnd& end) { finish(index, end, elapsed()); },
        Deadline::in(batch_.limits.timeout + secondsToReport),
        batch_.limits.megabytes == 0 ? 0 : batch_.limits.megabytes + megabytesForParsing,
    });
    underWay_.insert(index);
    showProgress();
  }

  void workInProcess(std::size_t index, const Deadline& deadline, const Channel& channel) const {
    FileContext context{index, deadline, [&](const FileReport& report) {
                          channel.send(reportTag + report::serialise(report));
                        }};
    if (batch_.log)
      context.log = [&](const std::string& line) { channel.send(logTag + line); };
    work_(context);
  }

  void finish(std::size_t index, const WorkerEnd& end, double seconds) {
    if (const std::string bytes = std::move(published_[index]); !bytes.empty())
      reports_[index] = report::deserialise<FileReport>(bytes);
    reports_[index].seconds = seconds;
    if (end.kind == WorkerEnd::Kind::Crashed)
      add(index, Message::Severity::Error, "the analysis of this file failed: " + end.reason);
    if (end.kind == WorkerEnd::Kind::TimedOut)
      add(index, Message::Severity::Warning,
          fmt::format("stopped at the timeout of {} s{}", batch_.limits.timeout,
                      reports_[index].complete ? "" : ", before any result; try a longer one"));
    underWay_.erase(index);
    showProgress();
  }

  void add(std::size_t index, Message::Severity severity, const std::string& text) {
    reports_[index].messages.push_back({severity, text, {batch_.paths[index]}});
  }

  void showProgress() const {
    if (batch_.progress && !underWay_.empty())
      batch_.progress(reports_.size() - underWay_.size(), batch_.paths.size(),
                      batch_.paths[*underWay_.begin()]);
  }

  const Batch& batch_;
  const std::function<void(const FileContext&)>& work_;
  std::vector<std::string> published_;
  std::vector<FileReport> reports_;
  std::set<std::size_t> underWay_;
  Workers workers_;
};

} // namespace

std::vector<FileReport> runBatch(const Batch& batch,
                                 const std::function<void(const FileContext&)>& work) {
  smt::prepareContext();
  return BatchRun(batch, work).run();
}

} // namespace invgen::driver
