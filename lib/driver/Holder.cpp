#include "driver/Holder.h"

#include "report/Formats.h"

#include <fmt/core.h>

#include <charconv>

namespace invgen::driver {
namespace {

/// The parser reserves a large stack, which counts against the limit even if it is not touched.
constexpr std::size_t megabytesForParsing = 512;

class Holder {
public:
  Holder(const Batch& batch, const Channel& parent) : batch_(batch), parent_(parent) {}

  void parse(std::size_t index) {
    const Source& source = batch_.sources.all[index];
    const bool isChecked = index < batch_.sources.checked;
    send(parent_, {Kind::ParsingBegins, index});
    limitHeap(megabytes());
    const Deadline began = Deadline::in(0);
    frontend::Options options = source.options;
    options.isOnlyLinked = !isChecked;
    program_.project.add(source.path, options);
    program_.files.push_back({&source, isChecked, -began.secondsLeft()});
    if (!isChecked)
      send(parent_, {Kind::Report, index,
                     report::serialise(reportOfParsing(program_, program_.files.size() - 1))});
    send(parent_, {Kind::ParsingEnds, index});
  }

  void workOnAll() {
    Workers workers;
    for (std::size_t file = 0; file < program_.files.size(); ++file) {
      if (!program_.files[file].isChecked)
        continue;
      while (workers.running() >= batch_.filesAtATime)
        workers.wait();
      start(workers, file);
    }
    workers.waitForAll();
  }

private:
  using Kind = FileEvent::Kind;

  static void send(const Channel& channel, const FileEvent& event) { channel.send(event.pack()); }

  [[nodiscard]] std::size_t megabytes() const {
    return batch_.limits.megabytes == 0 ? 0 : batch_.limits.megabytes + megabytesForParsing;
  }

  [[nodiscard]] std::size_t sourceOf(std::size_t file) const {
    return program_.files[file].source - batch_.sources.all.data();
  }

  void start(Workers& workers, std::size_t file) const {
    const double seconds = batch_.limits.timeout - program_.files[file].seconds;
    const Deadline deadline = Deadline::in(seconds);
    const auto finish = [this, file](const WorkerEnd& end) {
      send(parent_, {Kind::WorkEnds, sourceOf(file), end.reason, end.kind});
    };
    send(parent_, {Kind::WorkBegins, sourceOf(file)});
    if (batch_.sources.checked == 1) {
      work(file, deadline, parent_);
      return;
    }
    try {
      workers.start({[&](const Channel& channel) { work(file, deadline, channel); },
                     [this](std::string_view message) { parent_.send(message); }, finish,
                     Deadline::in(seconds + secondsToReport), megabytes()});
    } catch (const std::system_error& error) {
      finish({WorkerEnd::Kind::Crashed, error.what()});
    }
  }

  void work(std::size_t file, const Deadline& deadline, const Channel& channel) const {
    const std::size_t source = sourceOf(file);
    FileContext context{program_, file, deadline, [&](const FileReport& report) {
                          send(channel, {Kind::Report, source, report::serialise(report)});
                        }};
    if (batch_.log)
      context.log = [&](const std::string& line) { send(channel, {Kind::LogLine, source, line}); };
    batch_.work(context);
  }

  const Batch& batch_;
  const Channel& parent_;
  ParsedProgram program_;
};

} // namespace

std::string FileEvent::pack() const {
  return fmt::format("{}{}{} {}", static_cast<char>(kind), static_cast<char>(end), source, text);
}

FileEvent FileEvent::unpack(std::string_view message) {
  FileEvent event{.kind = static_cast<Kind>(message.at(0)),
                  .text = message.substr(message.find(' ') + 1),
                  .end = static_cast<WorkerEnd::Kind>(message.at(1))};
  std::from_chars(message.data() + 2, message.data() + message.size(), event.source);
  return event;
}

void holdProject(const Batch& batch, const std::set<std::size_t>& leftOut, const Channel& channel) {
  Holder holder(batch, channel);
  for (std::size_t index = 0; index < batch.sources.all.size(); ++index)
    if (!leftOut.contains(index))
      holder.parse(index);
  holder.workOnAll();
}

} // namespace invgen::driver
