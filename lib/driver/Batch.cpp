#include "driver/Batch.h"

#include "driver/Holder.h"
#include "report/Formats.h"
#include "smt/Solver.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace invgen::driver {
namespace {

class BatchRun {
public:
  explicit BatchRun(const Batch& batch) : batch_(batch), files_(batch.sources.all.size()) {}

  std::vector<FileReport> run() {
    for (std::size_t index = 0; index < files_.size(); ++index) {
      const Source& source = batch_.sources.all[index];
      files_[index].report = {.path = source.path, .complete = !source.problem.empty()};
      if (!source.problem.empty()) {
        add(index, Message::Severity::Error, source.problem);
        finished_.insert(index);
      }
    }
    while (finishedCount() < batch_.sources.checked)
      runHolder();
    std::vector<FileReport> reports;
    for (File& file : files_)
      reports.push_back(latestReport(file));
    return reports;
  }

private:
  struct File {
    FileReport report;
    std::string published;
    /// Of its parsing, and then of its work. The wait for other files does not count.
    Deadline began = Deadline::in(0);
    double secondsParsing = 0;

    [[nodiscard]] double elapsed() const { return secondsParsing - began.secondsLeft(); }
  };

  static FileReport& latestReport(File& file) {
    if (!file.published.empty())
      file.report = report::deserialise<FileReport>(std::exchange(file.published, {}));
    return file.report;
  }

  /// Each call finishes at least one file.
  void runHolder() {
    WorkerEnd end;
    // An end before its first word counts against the first file.
    for (parsing_ = 0; finished_.contains(*parsing_);)
      ++*parsing_;
    try {
      holder_ = workers_.start({
          [this](const Channel& channel) { holdProject(batch_, finished_, channel); },
          [this](std::string_view message) { handle(FileEvent::unpack(message)); },
          [&end](const WorkerEnd& how) { end = how; },
          Deadline::in(batch_.limits.timeout + secondsToReport),
      });
    } catch (const std::system_error& error) {
      end = {WorkerEnd::Kind::Crashed, error.what()};
    }
    workers_.waitForAll();
    if (const std::optional<std::size_t> culprit = std::exchange(parsing_, std::nullopt)) {
      finish(*culprit, end);
      return;
    }
    for (std::size_t index = 0; index < batch_.sources.checked; ++index)
      if (!finished_.contains(index))
        finish(index, end);
  }

  void handle(const FileEvent& event) {
    File& file = files_.at(event.source);
    const double allowed = batch_.limits.timeout + secondsToReport;
    switch (event.kind) {
    case FileEvent::Kind::ParsingBegins:
      parsing_ = event.source;
      file.began = Deadline::in(0);
      file.secondsParsing = 0;
      workers_.setLimit(holder_, Deadline::in(allowed));
      showProgress(event.source);
      break;
    case FileEvent::Kind::ParsingEnds:
      parsing_.reset();
      file.secondsParsing = file.elapsed();
      workers_.setLimit(holder_, Deadline::never());
      break;
    case FileEvent::Kind::WorkBegins:
      file.began = Deadline::in(0);
      if (batch_.sources.checked == 1)
        workers_.setLimit(holder_, Deadline::in(allowed - file.secondsParsing));
      underWay_.insert(event.source);
      showProgress(*underWay_.begin());
      break;
    case FileEvent::Kind::LogLine:
      batch_.log(fmt::format("[{:.2f} s] {}: {}", file.elapsed(), file.report.path, event.text));
      break;
    case FileEvent::Kind::Report:
      file.published = event.text;
      break;
    case FileEvent::Kind::WorkEnds:
      finish(event.source, {event.end, std::string(event.text)});
      break;
    }
  }

  void finish(std::size_t index, const WorkerEnd& end) {
    FileReport& report = latestReport(files_[index]);
    report.seconds = files_[index].elapsed();
    if (end.kind == WorkerEnd::Kind::Crashed)
      add(index, Message::Severity::Error, "the analysis of this file failed: " + end.reason);
    if (end.kind == WorkerEnd::Kind::TimedOut)
      add(index, Message::Severity::Warning,
          fmt::format("stopped at the timeout of {} s{}", batch_.limits.timeout,
                      report.complete ? "" : ", before any result; try a longer one"));
    finished_.insert(index);
    underWay_.erase(index);
    if (!underWay_.empty())
      showProgress(*underWay_.begin());
  }

  void add(std::size_t index, Message::Severity severity, const std::string& text) {
    FileReport& report = files_[index].report;
    report.messages.push_back({severity, text, {report.path}});
  }

  [[nodiscard]] std::size_t finishedCount() const {
    return std::distance(finished_.begin(), finished_.lower_bound(batch_.sources.checked));
  }

  void showProgress(std::size_t index) const {
    if (batch_.progress)
      batch_.progress(finishedCount(), batch_.sources.checked, files_[index].report.path);
  }

  const Batch& batch_;
  std::vector<File> files_;
  std::optional<std::size_t> parsing_;
  std::set<std::size_t> underWay_;
  std::set<std::size_t> finished_;
  Workers::Id holder_ = 0;
  Workers workers_;
};

/// A file that was only to be linked has no report. That it cannot be read is no error of the run.
void addLinkedFile(Report& report, const FileReport& file) {
  report.linkedFiles.push_back(file.path);
  std::ranges::copy(file.headers, std::back_inserter(report.linkedFiles));
  if (!file.messages.empty())
    report.messages.push_back({Message::Severity::Warning,
                               fmt::format("'{}' is not linked, so its functions have no body: {}",
                                           file.path, file.messages.front().text),
                               file.messages.front().location, true});
}

} // namespace

Report runBatch(const Batch& batch) {
  smt::prepareContext();
  Report report{.files = BatchRun(batch).run()};
  for (std::size_t index = batch.sources.checked; index < report.files.size(); ++index)
    addLinkedFile(report, report.files[index]);
  report.files.resize(batch.sources.checked);
  return report;
}

} // namespace invgen::driver
