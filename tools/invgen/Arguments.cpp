#include "Arguments.h"

#include "invgen/invgen.h"

#include <CLI/CLI.hpp>

namespace invgen::cli {
namespace {

constexpr auto commands =
    R"(Proves the assertions and contracts of C code by finding loop invariants.

  invgen [OPTIONS] FILE.c... [-- COMPILER_FLAGS]    verify
  invgen interpolate [OPTIONS] FILE.smt2            a Craig interpolant of two formulas
  invgen check [OPTIONS] FILE.c... CERTIFICATE      recheck a saved proof, with no search
)";
constexpr auto exitCodes =
    "Exit code: 0 all proved, 1 some refuted, 2 some unknown, 3 error. See `man invgen`.";

/// A number within limits, with a message for people rather than CLI11's.
CLI::Validator between(double low, double high, const std::string& expected) {
  return {[=](const std::string& text) {
            double value = 0;
            const bool fits =
                CLI::detail::lexical_cast(text, value) && value >= low && value <= high;
            return fits ? "" : "'" + text + "' is not " + expected;
          },
          ""};
}

CLI::Validator identifier() {
  return {[](const std::string& text) {
            const auto isLetter = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; };
            const bool isName = !text.empty() && std::ranges::all_of(text, isLetter);
            return isName ? "" : "'" + text + "' is not the name of a macro or function";
          },
          ""};
}

class Parser {
public:
  explicit Parser(Command command) : arguments_{command} {
    app_.option_defaults()->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
    app_.get_formatter()->column_width(32);
    app_.footer(exitCodes);
    app_.set_version_flag("--version", "invgen " + version());
    addFiles();
    addLimits();
    if (command != Command::Check)
      addSearch();
    if (command != Command::Interpolate)
      addSource();
    if (command == Command::Verify)
      addVerification();
    addOutput();
  }

  std::variant<Arguments, Information, Message> parse(std::vector<std::string> words) {
    const auto dashes = std::ranges::find(words, "--");
    if (dashes != words.end() && arguments_.command != Command::Interpolate) {
      options_.source.compilerFlags.assign(dashes + 1, words.end());
      words.erase(dashes, words.end());
    }
    std::ranges::reverse(words); // As CLI11 takes them.
    try {
      app_.parse(words);
    } catch (const CLI::CallForHelp&) {
      return Information{app_.help()};
    } catch (const CLI::CallForVersion& answer) {
      return Information{answer.what() + std::string("\n")};
    } catch (const CLI::ParseError& error) {
      return usageError(error.what());
    }
    if (listsEngines_)
      return Information{CLI::detail::join(engineNames(), "\n") + "\n"};
    if (arguments_.command == Command::Check) {
      if (arguments_.files.size() < 2)
        return usageError("CERTIFICATE is required");
      arguments_.certificate = arguments_.files.back();
      arguments_.files.pop_back();
    }
    if (const std::optional<std::string> conflict = findConflict())
      return usageError(*conflict);
    return std::move(arguments_);
  }

private:
  static Message usageError(const std::string& text) {
    return {Message::Severity::Error, text + " (see invgen --help)"};
  }

  [[nodiscard]] std::optional<std::string> findConflict() const {
    if (arguments_.files.empty() && options_.source.compilationDatabase.empty())
      return "no input file";
    if (!arguments_.artifactFiles.empty() && options_.goal == VerifyOptions::Goal::Translate)
      return "--emit=chc does no search, so it can write no other file";
    if (!options_.plotVariables.empty() && options_.plotVariables.size() != 2)
      return "--plot-vars needs two variables, as in --plot-vars=x,y";
    if (!options_.plotVariables.empty() && !options_.artifacts.contains(Artifact::Plot))
      return "--plot-vars needs --plot";
    if (arguments_.emitted && (app_.count("--format") > 0 || app_.count("--infer") > 0))
      return "--emit takes the place of the report, so it excludes --format and --infer";
    return std::nullopt;
  }

  CLI::Option* addText(const std::string& name, const std::string& type, const std::string& help,
                       const std::function<void(const std::string&)>& take) {
    const CLI::Validator notEmpty(
        [](const std::string& text) { return text.empty() ? "the value is empty" : ""; }, "");
    return app_.add_option_function<std::string>(name, take, help)
        ->type_name(type)
        ->check(notEmpty);
  }

  CLI::Option* addText(const std::string& name, const std::string& type, const std::string& help,
                       std::string& target) {
    return addText(name, type, help, [&target](const std::string& text) { target = text; });
  }

  /// `choices` is such as `ieee|real`.
  template <class Target>
  CLI::Option* addChoice(const std::string& name, const std::string& choices,
                         const std::string& help, Target&& target) {
    return addText(name, choices, help, std::forward<Target>(target))
        ->check(CLI::IsMember(CLI::detail::split(choices, '|')).description(""));
  }

  void addArtifact(const std::string& name, Artifact artifact, const std::string& help) {
    addText(name, "FILE", help, [this, artifact](const std::string& path) {
      options_.artifacts.insert(artifact);
      arguments_.artifactFiles[artifact] = path;
    });
  }

  void addFiles() {
    if (arguments_.command == Command::Verify) {
      app_.add_option("FILE", arguments_.files, "C files")->type_name("")->take_all();
      return;
    }
    if (arguments_.command == Command::Check) {
      app_.name("invgen check");
      app_.add_option("FILE", arguments_.files,
                      "The C files or the SMT-LIB file, and last what --certificate wrote")
          ->type_name("")
          ->take_all()
          ->required();
      return;
    }
    app_.name("invgen interpolate");
    addText("FILE", "", "Two formulas in SMT-LIB", [this](const std::string& path) {
      arguments_.files = {path};
    })->required();
  }

  void addLimits() {
    app_.add_option("--timeout", options_.limits.timeout, "Wall seconds a file (default: 60)")
        ->type_name("S")
        ->check(between(1e-6, 1e9, "a positive number of seconds"));
    app_.add_option("--memory", options_.limits.megabytes,
                    "Heap of each worker; 0 is no limit (default: 4096)")
        ->type_name("MB")
        ->check(between(0, 1e9, "a number of megabytes"));
  }

  void addSearch() {
    app_.add_option("--degree", options_.maxDegree,
                    "Highest degree of a polynomial (default: rising)")
        ->type_name("N")
        ->check(between(1, 32, "a degree from 1 to 32"));
    app_.add_flag("-v,--verbose", arguments_.verbose, "Show the search on standard error");
    addArtifact("--certificate", Artifact::Certificate, "Save the proof for invgen check");
    addArtifact("--plot", Artifact::Plot, "Draw the invariant or interpolant in SVG");
    addText("--plot-vars", "X,Y", "The two variables to draw", [this](const std::string& names) {
      options_.plotVariables = CLI::detail::split(names, ',');
    });
  }

  void addSource() {
    SourceOptions& source = options_.source;
    addChoice("--float", "ieee|real", "Floating types as IEEE-754 (default) or real numbers",
              [&source](const std::string& name) {
                source.floats = name == "real" ? FloatModel::Real : FloatModel::Ieee;
              });
    addChoice("--data-model", "LP64|ILP32", "Integer widths (default: the compile target's)",
              [&source](const std::string& name) {
                source.dataModel = name == "LP64" ? DataModel::LP64 : DataModel::ILP32;
              });
    app_.add_flag("--check-overflow", source.checkOverflow,
                  "Also prove no signed overflow or division by zero");
    app_.add_flag("--check-float", source.checkFloat,
                  "Also prove no NaN or infinity, and that conversions to integers fit");
    app_.add_flag("--check-memory", source.checkMemory,
                  "Also prove no access out of bounds, or through a null or dangling pointer");
    app_.add_option("--assert", source.assertions,
                    "A macro or function whose first argument is a property")
        ->type_name("NAME")
        ->allow_extra_args(false)
        ->take_all()
        ->check(identifier());
    app_.add_flag("--strict", options_.strict,
                  "Exit with 2 if a property is not checked, or the build is in doubt");
    addText("--function", "NAME", "Check only from this entry point", source.function);
    addText("-p", "DIR", "Take flags, and by default files, from compile_commands.json",
            source.compilationDatabase);
    addChoice("--format", "text|json|sarif|junit", "Of the report (default: text)",
              arguments_.format);
  }

  void addVerification() {
    std::vector<std::string> engines = engineNames();
    engines.insert(engines.begin(), "auto");
    addText("--engine", "NAME", "auto (default), or one engine alone", options_.engine)
        ->check(CLI::IsMember(engines).description(""));
    app_.add_flag("--list-engines", listsEngines_, "Print the engines' names and exit");
    app_.add_option("-j,--jobs", options_.jobs, "Worker processes (default: one a core)")
        ->type_name("N")
        ->check(between(1, 512, "a number from 1 to 512"));
    app_.add_flag_callback(
        "--infer", [this] { options_.goal = VerifyOptions::Goal::Infer; },
        "Print invariants and ranges for every loop");
    addArtifact("--annotate", Artifact::AnnotatedSource, "Copy the source with ACSL invariants");
    addArtifact("--replay", Artifact::Replay, "Write a C program that runs the counterexample");
    addChoice("--emit", "chc|smt2", "Print Horn clauses, or the proof's conditions",
              [this](const std::string& name) {
                arguments_.emitted = name == "chc" ? Artifact::HornClauses : Artifact::Conditions;
                options_.artifacts.insert(*arguments_.emitted);
                if (name == "chc")
                  options_.goal = VerifyOptions::Goal::Translate;
              });
  }

  void addOutput() {
    addText("-o,--output", "FILE", "Write there instead of to standard output", arguments_.output);
    addChoice("--color", "auto|always|never", "By default on a terminal, unless NO_COLOR is set",
              arguments_.colour);
  }

  Arguments arguments_;
  VerifyOptions& options_ = arguments_.options;
  bool listsEngines_ = false;
  CLI::App app_{commands, "invgen"};
};

} // namespace

std::variant<Arguments, Information, Message> parseArguments(std::vector<std::string> words) {
  Command command = Command::Verify;
  if (!words.empty() && (words.front() == "interpolate" || words.front() == "check")) {
    command = words.front() == "check" ? Command::Check : Command::Interpolate;
    words.erase(words.begin());
  }
  return Parser(command).parse(std::move(words));
}

} // namespace invgen::cli
