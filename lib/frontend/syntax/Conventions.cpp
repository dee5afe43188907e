#include "frontend/syntax/Conventions.h"

#include <algorithm>
#include <array>

namespace invgen::frontend {

using Kind = Node::Kind;
using Role = Function::Role;

constexpr std::string_view propertyWords =
    "assert configASSERT assert_param __ASSERT __ASSERT_NO_MSG ASSERT sassert __CPROVER_assert "
    "__ESBMC_assert klee_assert";
constexpr std::string_view assumptionWords = "__CPROVER_assume __ESBMC_assume klee_assume";

std::string_view libraryName(std::string_view name) {
  constexpr std::string_view prefix = "__builtin_";
  return name.starts_with(prefix) ? name.substr(prefix.size()) : name;
}

std::optional<std::string_view> mathFunction(std::string_view name) {
  constexpr std::string_view floating =
      "fabs fmin fmax floor ceil trunc round rint nearbyint sqrt cbrt hypot pow exp exp2 expm1 log "
      "log2 log10 log1p sin cos tan asin acos atan atan2 sinh cosh tanh fmod copysign isnan isinf "
      "__isnan __isinf isinf_sign isfinite isgreater isgreaterequal isless islessequal isunordered";
  name = libraryName(name);
  if (isOneOf(name, "abs labs llabs imaxabs"))
    return "abs";
  if (isOneOf(name, floating))
    return name;
  if (name.ends_with('f') || name.ends_with('l'))
    if (name.remove_suffix(1); isOneOf(name, floating))
      return name;
  return std::nullopt;
}

bool isWellKnown(std::string_view name) {
  return name.starts_with("__builtin_") ||
         isOneOf(name, "printf fprintf sprintf snprintf puts fputs putchar putc fputc fflush "
                       "perror scanf sscanf getchar rand srand random srandom malloc calloc "
                       "realloc free alloca memset memcpy memmove memcmp strlen strcmp strncmp "
                       "strcpy strncpy strchr atoi atol atof setjmp _setjmp longjmp");
}

bool isLibraryVariable(std::string_view name) {
  return isOneOf(name, "errno environ optarg optind opterr optopt signgam tzname daylight timezone "
                       "stdin stdout stderr");
}

bool isCalledByLibrary(std::string_view name) {
  return isWellKnown(name) ||
         isOneOf(name, "sbrk _sbrk write _write read _read _open _close _lseek _fstat _isatty "
                       "_gettimeofday _times __io_putchar __io_getchar fgetc __malloc_lock "
                       "__malloc_unlock");
}

bool isHookName(std::string_view name) {
  constexpr std::array endings{"Callback", "_callback", "_cb", "Hook", "_hook", "_handler"};
  return std::ranges::any_of(endings, [&](const char* ending) { return name.ends_with(ending); });
}

bool isLinkerSymbolName(std::string_view name) {
  return name.starts_with('_') || name.find("$$") != std::string_view::npos ||
         isOneOf(name.substr(name.rfind('_') + 1), "start begin end etext edata top base limit");
}

CheckWord checkWord(std::string_view name, const Options& options) {
  if (name == "BUG_ON")
    return CheckWord::NegatedProperty;
  if (isOneOf(name, propertyWords) || std::ranges::count(options.assertions, name) > 0)
    return CheckWord::Property;
  return isOneOf(name, assumptionWords) ? CheckWord::Assumption : CheckWord::None;
}

std::span<const IntervalFunction> intervalFunctions() {
  static constexpr auto functions = std::to_array<IntervalFunction>({
      {"Frama_C_interval", "int"},
      {"Frama_C_interval_split", "int"},
      {"Frama_C_float_interval", "float"},
      {"Frama_C_double_interval", "double"},
      {"Frama_C_char_interval", "char"},
      {"Frama_C_unsigned_char_interval", "unsigned char"},
      {"Frama_C_short_interval", "short"},
      {"Frama_C_unsigned_short_interval", "unsigned short"},
      {"Frama_C_int_interval", "int"},
      {"Frama_C_unsigned_int_interval", "unsigned"},
      {"Frama_C_long_interval", "long"},
      {"Frama_C_unsigned_long_interval", "unsigned long"},
      {"Frama_C_long_long_interval", "long long"},
      {"Frama_C_unsigned_long_long_interval", "unsigned long long"},
      {"Frama_C_size_t_interval", "__SIZE_TYPE__"},
  });
  return functions;
}

void reportUnchecked(TranslationUnit& unit, std::string message, const Extent& extent) {
  unit.unchecked.insert(extent.place());
  unit.report(Diagnostic::Severity::Warning, std::move(message), extent);
  unit.diagnostics.back().saysNotChecked = true;
}

Role conventionalRole(std::string_view name) {
  if (name == assertName || name == "__VERIFIER_assert" || isOneOf(name, propertyWords))
    return Role::Assert;
  if (name == disabledAssertName)
    return Role::DisabledAssert;
  if (isOneOf(name, "assume __VERIFIER_assume assume_abort_if_not") ||
      isOneOf(name, assumptionWords))
    return Role::Assume;
  if (name == "__builtin_assume")
    return Role::Hint;
  if (isOneOf(name, "reach_error __VERIFIER_error __assert_fail __assert_func __assert_rtn"))
    return Role::Fail;
  if (name == "__builtin_trap" || isOneOf(libraryName(name), "abort exit _exit _Exit quick_exit"))
    return Role::Exit;
  const std::string_view stem = name.substr(0, name.find_last_not_of("_0123456789") + 1);
  if (name.starts_with("__VERIFIER_nondet_") || name.starts_with("nondet_") ||
      isOneOf(stem, "nondet unknown") ||
      (stem.starts_with("unknown_") &&
       isOneOf(stem.substr(stem.find('_') + 1),
               "bool char uchar short ushort int uint unsigned long ulong float double")))
    return Role::Nondet;
  return mathFunction(name) ? Role::Math : Role::Ordinary;
}

namespace {

/// Executes the body of a helper, knowing only whether its parameter is zero.
class HelperRun {
public:
  enum class Outcome : std::uint8_t { GoesOn, Returns, Fails, Exits, Unclear };

  HelperRun(const Declaration* parameter, bool truth) : parameter_(parameter), truth_(truth) {}

  [[nodiscard]] Outcome run(const Node& node) const {
    switch (node.kind) {
    case Kind::Sequence:
      for (const Node* item : node.children)
        if (const Outcome outcome = run(*item); outcome != Outcome::GoesOn)
          return outcome;
      return Outcome::GoesOn;
    case Kind::Label:
      return Outcome::GoesOn;
    case Kind::Return:
      return node.children.empty() ? Outcome::Returns : Outcome::Unclear;
    case Kind::If: {
      const std::optional<bool> truth = test(node.child(0));
      return truth ? run(node.child(*truth ? 1 : 2)) : Outcome::Unclear;
    }
    case Kind::Call:
      return node.function != nullptr ? call(node) : Outcome::Unclear;
    case Kind::While:
      return test(node.child(0)) == false && node.annotation == nullptr ? Outcome::GoesOn
                                                                        : Outcome::Unclear;
    case Kind::Cast: // As in `(void)condition;`
      return node.child(0).kind == Kind::Read && node.isPure &&
                     node.child(0).child(0).kind == Kind::Variable
                 ? Outcome::GoesOn
                 : Outcome::Unclear;
    default:
      return Outcome::Unclear;
    }
  }

private:
  [[nodiscard]] Outcome call(const Node& node) const {
    const Role role = node.function->role;
    if (!std::ranges::all_of(node.children, &Node::isPure))
      return Outcome::Unclear;
    if (role == Role::Fail || role == Role::Exit)
      return role == Role::Fail ? Outcome::Fails : Outcome::Exits;
    if ((role != Role::Assert && role != Role::Assume) || node.children.size() != 1)
      return Outcome::Unclear;
    const std::optional<bool> truth = test(node.child(0));
    if (!truth)
      return Outcome::Unclear;
    if (*truth)
      return Outcome::GoesOn;
    return role == Role::Assert ? Outcome::Fails : Outcome::Exits;
  }

  /// Whether a value is other than zero.
  [[nodiscard]] std::optional<bool> test(const Node& node) const {
    if (node.kind == Kind::Constant)
      return !node.value.isZero();
    if (node.kind == Kind::Read && node.child(0).declaration == parameter_)
      return truth_;
    if (node.kind == Kind::Cast && keepsTruth(*node.child(0).type, *node.type))
      return test(node.child(0));
    if (node.kind != Kind::Operation)
      return std::nullopt;
    const bool withZero = (node.op == Op::Equal || node.op == Op::NotEqual) &&
                          node.child(1).kind == Kind::Constant && node.child(1).value.isZero();
    const auto truth = withZero || node.op == Op::Not ? test(node.child(0)) : std::nullopt;
    return truth ? std::optional(*truth == (node.op == Op::NotEqual)) : std::nullopt;
  }

  static bool keepsTruth(const CType& from, const CType& to) {
    return to.isNumber() &&
           (to.scalar == Type::boolean() || (!from.isFloating && to.size >= from.size));
  }

  const Declaration* parameter_;
  bool truth_;
};

Role roleOfBody(const Function& function) {
  using Outcome = HelperRun::Outcome;
  if (function.parameters.size() != 1 || !function.parameters[0]->type->isNumber() ||
      function.result->kind != CType::Kind::Void)
    return Role::Ordinary;
  const Outcome whenTrue = HelperRun(function.parameters[0], true).run(*function.body);
  const Outcome whenFalse = HelperRun(function.parameters[0], false).run(*function.body);
  if (whenTrue != Outcome::GoesOn && whenTrue != Outcome::Returns)
    return Role::Ordinary;
  if (whenFalse == Outcome::Fails)
    return Role::Assert;
  return whenFalse == Outcome::Exits ? Role::Assume : Role::Ordinary;
}

/// Whether a call does nothing if the first argument is true.
bool isInertIfTrue(const Function& function) {
  using Outcome = HelperRun::Outcome;
  if (function.parameters.empty() || !function.parameters[0]->type->isNumber() ||
      function.result->kind != CType::Kind::Void)
    return false;
  const Outcome outcome = HelperRun(function.parameters[0], true).run(*function.body);
  return outcome == Outcome::GoesOn || outcome == Outcome::Returns;
}

/// The calls of an assertion have been given a check already. The role saves following the body.
void recogniseWord(TranslationUnit& unit, Function& function, CheckWord word) {
  const bool isPlain = function.body == nullptr ? !function.contract : isInertIfTrue(function);
  if (word == CheckWord::Property && isPlain && function.result->kind == CType::Kind::Void)
    function.role = Role::Assert;
  if (word == CheckWord::Assumption && isPlain)
    function.role = function.body != nullptr && roleOfBody(function) == Role::Assert ? Role::Assert
                                                                                     : Role::Assume;
  if (word == CheckWord::Assumption || function.role == Role::Assert)
    return;
  function.writesNothing |= isPlain && function.body == nullptr;
  if (function.isAddressTaken)
    reportUnchecked(unit, "calls of '" + function.name + "' through a pointer are not checked",
                    function.extent);
}

} // namespace

void recogniseHelpers(TranslationUnit& unit) {
  // To call one of these is to fail, whatever its body does.
  for (Function& function : unit.functions)
    if (conventionalRole(function.name) == Role::Fail)
      function.role = Role::Fail;
  for (Function& function : unit.functions) {
    const Role expected = conventionalRole(function.name);
    // A role would keep its own contract from being checked.
    if (function.body != nullptr && function.contract &&
        !(function.contract->postconditions.empty() && function.contract->assigns.empty()))
      continue;
    if (const CheckWord word = checkWord(function.name, unit.options); word != CheckWord::None)
      recogniseWord(unit, function, word);
    else if (function.body != nullptr && (expected == Role::Assert || expected == Role::Assume))
      function.role = roleOfBody(function);
  }
}

} // namespace invgen::frontend
