#include "Console.h"
#include "Heap.h"
#include "Outputs.h"
#include "invgen/invgen.h"

#include <unistd.h>

#include <algorithm>
#include <filesystem>

namespace invgen::cli {
namespace {

namespace fs = std::filesystem;

/// The top of the git checkout that holds the working directory, or else that directory.
std::string repositoryRoot() {
  const fs::path start = fs::current_path();
  std::error_code ignored;
  for (fs::path directory = start; directory.has_relative_path();
       directory = directory.parent_path())
    if (fs::exists(directory / ".git", ignored))
      return directory;
  return start;
}

/// Whether there are annotated sources, but none that is the run's.
bool isAmbiguous(const Report& report) {
  const auto hasOne = [](const auto& any) {
    return any.artifacts.contains(Artifact::AnnotatedSource);
  };
  return !hasOne(report) && std::ranges::any_of(report.files, hasOne);
}

class Invocation {
public:
  explicit Invocation(Arguments arguments)
      : arguments_(std::move(arguments)), console_(arguments_.colour) {}

  Outcome run() {
    if (fails(checkOutputs(arguments_, {})))
      return Outcome::Error;
    VerifyOptions options = arguments_.options;
    if (arguments_.verbose)
      options.log = [this](const std::string& line) { console_.log(line); };
    options.progress = std::bind_front(&Console::showProgress, &console_);
    if (arguments_.command == Command::Interpolate)
      return deliver(interpolate(arguments_.files.front(), {options}));
    if (arguments_.command == Command::Check)
      return deliver(checkCertificate(arguments_.files.front(), arguments_.certificate,
                                      {options.limits,
                                       options.source,
                                       {arguments_.files.begin() + 1, arguments_.files.end()},
                                       options.strict}));
    return deliver(verify(arguments_.files, options));
  }

private:
  bool fails(const std::vector<Message>& errors) {
    for (const Message& error : errors)
      console_.print(error);
    return !errors.empty();
  }

  Outcome deliver(const InterpolationReport& report) {
    for (const Message& message : report.messages)
      console_.print(message);
    if (report.outcome == Outcome::Error || fails(writeOutput(arguments_, report.response)) ||
        fails(writeArtifacts(arguments_, report.artifacts)))
      return Outcome::Error;
    return report.outcome;
  }

  Outcome deliver(Report report) {
    console_.clearProgress();
    // Only now is it known which files were read.
    std::vector<std::string> inputs = report.linkedFiles;
    for (const FileReport& file : report.files) {
      inputs.push_back(file.path);
      inputs.insert(inputs.end(), file.headers.begin(), file.headers.end());
    }
    if (fails(checkOutputs(arguments_, inputs)))
      return Outcome::Error;
    if (isAmbiguous(report))
      report.messages.push_back(
          {Message::Severity::Error, "--annotate needs exactly one input file with properties"});
    std::ranges::move(writeArtifacts(arguments_, report.artifacts),
                      std::back_inserter(report.messages));
    if (arguments_.emitted)
      return emit(report);
    // A log should show why a job failed, even when the report goes to a file.
    if (!arguments_.output.empty() && report.outcome() != Outcome::Proved)
      console_.print(report::toText(report, console_.colour()));
    return fails(writeOutput(arguments_, format(report))) ? Outcome::Error : report.outcome();
  }

  [[nodiscard]] std::string format(const Report& report) const {
    if (arguments_.format == "json")
      return report::toJsonText(report);
    if (arguments_.format == "sarif")
      return report::toSarif(report, repositoryRoot());
    if (arguments_.format == "junit")
      return report::toJUnit(report);
    const int destination = arguments_.output.empty() ? STDOUT_FILENO : -1;
    return report::toText(report, colourFor(destination, arguments_.colour));
  }

  /// The scripts take the place of the report, which goes to standard error.
  Outcome emit(Report& report) {
    std::string scripts;
    for (FileReport& file : report.files)
      if (const std::string& script = file.artifacts[*arguments_.emitted]; !script.empty())
        scripts += (scripts.empty() ? "" : "(reset)\n") + script;
    if (arguments_.emitted == Artifact::Conditions || report.outcome() != Outcome::Proved)
      console_.print(report::toText(report, console_.colour()));
    if (report.outcome() == Outcome::Error || fails(writeOutput(arguments_, scripts)))
      return Outcome::Error;
    return report.outcome();
  }

  Arguments arguments_;
  Console console_;
};

Outcome run(std::vector<std::string> words) {
  auto parsed = parseArguments(std::move(words));
  if (auto* arguments = std::get_if<Arguments>(&parsed))
    return Invocation(std::move(*arguments)).run();
  if (const auto* information = std::get_if<Information>(&parsed))
    return writeOutput({}, information->text).empty() ? Outcome::Proved : Outcome::Error;
  Console().print(std::get<Message>(parsed));
  return Outcome::Error;
}

} // namespace
} // namespace invgen::cli

int main(int count, char** words) {
  using namespace invgen;
  cli::useHugePages();
  try {
    return static_cast<int>(cli::run({words + 1, words + count}));
  } catch (const std::exception& error) {
    cli::Console().print(Message{Message::Severity::Error, error.what()});
    return static_cast<int>(Outcome::Error);
  }
}
