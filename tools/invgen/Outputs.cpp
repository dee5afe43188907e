#include "Outputs.h"

#include "support/Files.h"

#include <algorithm>
#include <cstdio>

namespace invgen::cli {
namespace {

Message cannotWrite(const std::string& path, const std::string& reason) {
  return {Message::Severity::Error, "cannot write: " + reason, {path}};
}

} // namespace

std::vector<Message> checkOutputs(const Arguments& arguments, std::vector<std::string> moreInputs) {
  std::vector<std::string> inputs = std::move(moreInputs);
  inputs.insert(inputs.end(), arguments.files.begin(), arguments.files.end());
  if (!arguments.certificate.empty())
    inputs.push_back(arguments.certificate);
  if (const std::string& database = arguments.options.source.compilationDatabase; !database.empty())
    inputs.insert(inputs.end(), {database, database + "/compile_commands.json"});

  std::vector<std::string> outputs;
  if (!arguments.output.empty())
    outputs.push_back(arguments.output);
  for (const auto& [artifact, path] : arguments.artifactFiles)
    outputs.push_back(path);

  for (const std::string& output : outputs) {
    const auto isOutput = [&](const std::string& path) { return isSameFile(output, path); };
    if (std::ranges::any_of(inputs, isOutput))
      return {cannotWrite(output, "it is an input of this run")};
    if (std::ranges::count_if(outputs, isOutput) > 1)
      return {cannotWrite(output, "two options name this file")};
    if (const std::error_code error = checkWritable(output))
      return {cannotWrite(output, error.message())};
  }
  return {};
}

std::vector<Message> writeArtifacts(const Arguments& arguments,
                                    const std::map<Artifact, std::string>& artifacts) {
  std::vector<Message> errors;
  for (const auto& [artifact, path] : arguments.artifactFiles)
    if (const auto made = artifacts.find(artifact); made != artifacts.end())
      if (const std::error_code error = writeWholeFile(path, made->second))
        errors.push_back(cannotWrite(path, error.message()));
  return errors;
}

std::vector<Message> writeOutput(const Arguments& arguments, const std::string& text) {
  if (!arguments.output.empty()) {
    if (const std::error_code error = writeWholeFile(arguments.output, text))
      return {cannotWrite(arguments.output, error.message())};
  } else if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() ||
             std::fflush(stdout) != 0) {
    return {cannotWrite("standard output", std::generic_category().message(errno))};
  }
  return {};
}

} // namespace invgen::cli
