#include "frontend/build/FlagTables.h"
#include "frontend/build/Steps.h"

#include <algorithm>
#include <filesystem>
#include <utility>

namespace invgen::frontend {

namespace {

/// Each `take` function takes the next flag if it is of its kind, and tells whether it was.
class FlagSorter {
public:
  FlagSorter(Build& build, const Words& flags, const std::string& directory)
      : build_(&build), reader_(flags, directory), directory_(directory),
        languageByName_(build.language) {}

  void run() {
    sortAll();
    // Both drivers put these after their own, wherever they stand.
    reader_.prepend(std::exchange(passedOn_, {}));
    sortAll();
    finish();
  }

private:
  void sortAll() {
    while (!reader_.atEnd())
      if (!takeSynonym() && !takeIndirect() && !takeLanguage() && !takeOptimisation() &&
          !takeFloats() && !takeTypes() && !takeListed() && !takePreprocessor())
        build_->doubtUnlessFile(reader_.pop());
  }

  bool takeSynonym() {
    return std::ranges::any_of(flag_tables::synonyms, [&](const auto& synonym) {
      const std::optional<std::string> value = reader_.take(synonym.first);
      if (value)
        reader_.prepend(filledIn(synonym.second, *value));
      return value.has_value();
    });
  }

  bool takeIndirect() {
    if (const auto list = reader_.take("-Wp,*")) {
      append(passedOn_, splitAt(*list, ","));
    } else if (const auto word = reader_.take("-Xpreprocessor= -Xclang=")) {
      passedOn_.push_back(*word);
    } else if (const auto linkerFlags = reader_.take("-Wl,* -Xlinker=")) {
      if (hasOneOf(splitAt(*linkerFlags, ","), flag_tables::rebinding))
        build_->doubt(reader_.quoted());
    } else {
      return false;
    }
    return true;
  }

  bool takeLanguage() {
    if (const auto name = reader_.take("-x+")) {
      build_->language = *name == "none"                  ? languageByName_
                         : isOneOf(*name, "c cpp-output") ? Language::C
                         : isOneOf(*name, "c++ c++-cpp-output objective-c++ cuda")
                             ? Language::Cxx
                             : Language::Other;
    } else if (isOneOf(reader_.next(), "-ansi -std=*") &&
               reader_.next().find("++") == std::string::npos) {
      build_->floats.isIsoMode = !reader_.next().starts_with("-std=gnu");
      build_->flags.push_back(reader_.pop());
    } else if (reader_.take("-fopenmp -fopenmp=*")) {
      build_->macros.defined["_OPENMP"] = "201511";
      build_->doubts.push_back(reader_.quoted() + " is not modelled: verdicts hold for one thread");
    } else {
      return false;
    }
    return true;
  }

  bool takeOptimisation() {
    if (const auto level = reader_.takeWhole(flag_tables::levels))
      level_ = *level;
    else if (reader_.take("-fno-inline"))
      inlines_ = false;
    else if (const auto list = reader_.take("-fsanitize=*"))
      append(sanitisers_, splitAt(*list, ","));
    else
      return false;
    return true;
  }

  /// True for `-fNAME`, and false for `-fno-NAME`.
  std::optional<bool> takeSwitch(const std::string& name) {
    if (reader_.take("-f" + name))
      return true;
    return reader_.take("-fno-" + name) ? std::optional(false) : std::nullopt;
  }

  bool takeFloats() {
    FloatFlags& floats = build_->floats;
    if (const auto mode = reader_.take("-ffp-contract=*"))
      floats.contracts = *mode != "off";
    else if (const auto unit = reader_.take("-mfpmath="))
      floats.unit = *unit;
    else if (const auto isFast = takeSwitch("fast-math"))
      fastMath_ = isFast;
    else if (const auto isFinite = takeSwitch("finite-math-only"))
      finiteMath_ = isFinite;
    else if (reader_.take("-ffp-mode=full"))
      floats.looseCause.erase(0, floats.looseCause.starts_with('\'') ? 0 : std::string::npos);
    else if (reader_.take(flag_tables::looseningFloats))
      floats.looseCause = reader_.quoted();
    else
      return false;
    return true;
  }

  bool takeTypes() {
    if (const auto triple = reader_.take("--target=")) {
      build_->triple = *triple;
    } else if (const auto width = reader_.takeWhole("-m32 -m64")) {
      build_->floats.asksForI386 = *width == "-m32";
      build_->flags.push_back(*width);
    } else if (reader_.take("-funsigned-bitfields -fno-signed-bitfields")) {
      build_->unsignedBitFieldsCause = reader_.quoted();
    } else if (reader_.take("-fsigned-bitfields -fno-unsigned-bitfields")) {
      build_->unsignedBitFieldsCause.clear();
    } else if (const auto isShort = takeSwitch("short-double")) {
      build_->hasShortDouble = *isShort;
    } else if (reader_.take("-fsingle-precision-constant")) {
      // Clang ignores the flag, but has one for OpenCL that does the same.
      if (build_->family != Family::Clang)
        append(build_->flags, {"-Xclang", "-cl-single-precision-constant"});
    } else {
      return false;
    }
    return true;
  }

  /// Whether the next flag is the prefix, maybe `no-`, and one of the features.
  [[nodiscard]] bool isFeature(std::string_view prefix, std::string_view features) const {
    std::string_view flag = reader_.next();
    if (!flag.starts_with(prefix))
      return false;
    flag.remove_prefix(prefix.size());
    return isOneOf(flag.substr(flag.starts_with("no-") ? 3 : 0), features);
  }

  bool takeListed() {
    if (reader_.take(flag_tables::doubted))
      build_->doubt(reader_.quoted());
    else if (reader_.take(flag_tables::harmless) ||
             (build_->macros.defined.contains("__XC32") && reader_.take("-mprocessor=*")))
      return true;
    else if (reader_.take(flag_tables::refused))
      build_->refuse(reader_.quoted());
    else if (const auto flag = reader_.takeWhole(flag_tables::understood))
      build_->flags.push_back(*flag);
    else if (const auto tentative = reader_.takeWhole(flag_tables::tentative))
      build_->tentativeFlags.push_back(*tentative);
    else if (isFeature("-f", flag_tables::harmlessFeatures) ||
             isFeature("-m", flag_tables::harmlessMachineFeatures))
      reader_.pop();
    else
      return false;
    return true;
  }

  bool takePreprocessor() {
    if (reader_.take("-include-pch=")) {
      precompiledHeader_ = reader_.quoted();
      return true;
    }
    if (const auto root = reader_.take("--sysroot=")) {
      append(build_->flags, {"--sysroot", resolved(*root)});
      return true;
    }
    for (const std::string name : {"-D", "-U", "-iwithprefixbefore", "-iwithprefix"})
      if (const auto value = reader_.take(name + "+")) {
        append(build_->flags, {name, *value});
        if (value->find_first_of("$`") < value->find('"'))
          build_->doubts.push_back(reader_.quoted() + " is not expanded as a shell would: " +
                                   "verdicts hold for it as it is written");
        return true;
      }
    for (const std::string_view name : flag_tables::paths)
      if (const auto path = reader_.take(std::string(name) + "+")) {
        // A forced header that is not in the directory is looked for on the include path.
        std::error_code error;
        const bool isSearched =
            isOneOf(name, "-include -imacros") && !std::filesystem::exists(resolved(*path), error);
        append(build_->flags, {std::string(name), isSearched ? *path : resolved(*path)});
        return true;
      }
    return false;
  }

  /// A leading `=` stands for the system root.
  [[nodiscard]] std::string resolved(const std::string& path) const {
    return path.starts_with('=') ? path : (std::filesystem::path(directory_) / path).string();
  }

  /// Of flags that undo each other, the last counts.
  void finish() {
    Predefined& macros = build_->macros;
    FloatFlags& floats = build_->floats;
    const auto defineIf = [&](bool condition, const std::string& name) {
      if (condition)
        macros.defined[name] = "1";
    };
    const bool isFastLevel = isOneOf(level_, "-Ofast -Omax");
    const bool isFast = fastMath_.value_or(isFastLevel);
    floats.isOptimised = level_ != "-O0";
    defineIf(floats.isOptimised, "__OPTIMIZE__");
    defineIf(isOneOf(level_, "-Os -Oz -Omin"), "__OPTIMIZE_SIZE__");
    if (floats.isOptimised && inlines_)
      macros.hidden += "__NO_INLINE__ ";
    defineIf(isFast, "__FAST_MATH__");
    defineIf(isFast, "__NO_MATH_ERRNO__");
    defineIf(finiteMath_.value_or(isFast), "__FINITE_MATH_ONLY__");
    const bool isClang = build_->family == Family::Clang;
    defineIf(!isClang && hasOneOf(sanitisers_, "address"), "__SANITIZE_ADDRESS__");
    defineIf(!isClang && hasOneOf(sanitisers_, "thread"), "__SANITIZE_THREAD__");
    for (const std::string& sanitiser : sanitisers_)
      if (isClang && isOneOf(sanitiser, "address thread memory"))
        build_->tentativeFlags.push_back("-fsanitize=" + sanitiser);

    if (finiteMath_ == true)
      floats.looseCause = "'-ffinite-math-only'";
    if (isFast || isFastLevel)
      floats.looseCause = isFastLevel ? "'" + level_ + "'" : "'-ffast-math'";
    // Whether the compilers that have this flag take it for granted depends on their version.
    if (build_->hasShortDouble)
      floats.looseCause = "a 'double' of 32 bits";
    floats.mayHaveFma |= hasOneOf(build_->tentativeFlags, "-march=native");
    // CMake names the source of a precompiled header as well.
    if (!precompiledHeader_.empty() && !hasOneOf(build_->flags, "-include"))
      build_->doubt(precompiledHeader_);
  }

  Build* build_;
  FlagReader reader_;
  std::string directory_;
  Language languageByName_;
  Words passedOn_;
  Words sanitisers_;
  std::string level_ = "-O0";
  std::string precompiledHeader_;
  bool inlines_ = true;
  std::optional<bool> fastMath_;
  std::optional<bool> finiteMath_;
};

} // namespace

void sortFlags(Build& build, const Words& flags, const std::string& directory) {
  FlagSorter(build, flags, directory).run();
}

} // namespace invgen::frontend
