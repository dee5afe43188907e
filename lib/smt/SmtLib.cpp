#include "smt/SmtLib.h"

#include "logic/Printing.h"
#include "smt/SmtLibValues.h"

#include <fmt/core.h>
#include <set>
#include <utility>

namespace invgen::smt {
namespace {

/// Runs the commands of a script. Its functions throw an InputError.
class Reader {
public:
  void declare(const SExpression& name) {
    checkLimit(problem_.names.size() + 1, limits::unknowns, "unknowns", name.position);
    define(name, Real{{{}, Var{static_cast<std::uint32_t>(problem_.names.size())}}});
    problem_.names.push_back(name.symbol());
  }

  InterpolationProblem run(const std::vector<SExpression>& commands) {
    for (const SExpression& command : commands) {
      if (command.head() == "exit")
        break;
      execute(command);
    }
    if (!asked_)
      throw InputError(commands.empty() ? Position() : commands.back().position,
                       "no (get-interpolants A B) or (get-interpolant I C) "
                       "asks for anything");
    return std::move(problem_);
  }

  Argument evaluate(const SExpression& term) {
    theory_.spend(1, term.position);
    checkLimit(++depth_, limits::nesting, "levels of nesting", term.position);
    Argument result{valueOf(term), term.position};
    --depth_;
    return result;
  }

private:
  struct Assertion {
    Argument condition;
    std::string name;
  };
  /// The values of each bound symbol, the innermost last.
  using Bindings = std::map<std::string, std::vector<Value>>;

  void execute(const SExpression& command) {
    const std::vector<SExpression>& items = command.list();
    const std::string_view name = command.head();
    if (name == "set-logic" || name == "set-option" || name == "set-info" || name == "check-sat")
      return;
    if (asked_)
      throw InputError(command.position, "only (exit) may follow the request for an interpolant");
    if (name == "declare-const" || name == "declare-fun") {
      declareConstant(command);
    } else if (name == "define-fun") {
      defineFunction(command);
    } else if (name == "assert") {
      command.expectShape(2, "(assert TERM)");
      assertions_.push_back({evaluate(items[1])});
      static_cast<void>(assertions_.back().condition.boolean());
      if (const SExpression* label = nameOf(items[1]))
        assertions_.back().name = label->symbol();
    } else if (name == "get-interpolants") {
      askForPartition(command);
    } else if (name == "get-interpolant") {
      askForConjecture(command);
    } else {
      throw InputError(command.position, fmt::format("the command '{}' is not supported", name));
    }
  }

  void declareConstant(const SExpression& command) {
    if (command.head() == "declare-const") {
      command.expectShape(3, "(declare-const NAME Real)");
    } else {
      command.expectShape(4, "(declare-fun NAME () Real)");
      command.items[2].expectShape(0, "(): functions with arguments cannot be declared");
    }
    if (command.items.back().text != "Real")
      throw InputError(command.items.back().position, "only Real constants can be declared");
    declare(command.items[1]);
  }

  void defineFunction(const SExpression& command) {
    command.expectShape(5, "(define-fun NAME ((NAME SORT)...) SORT TERM)");
    for (const SExpression& parameter : command.items[2].list())
      parameter.expectShape(2, "(NAME SORT)");
    if (command.items[2].items.empty())
      define(command.items[1], ofSort(command.items[3], evaluate(command.items[4])));
    else
      functions_[freshName(command.items[1])] = &command;
  }

  void askForPartition(const SExpression& command) {
    command.expectShape(3, "(get-interpolants A B), with exactly two parts");
    mentioned_.clear();
    problem_.a = evaluate(command.items[1]).boolean().formula;
    problem_.b = evaluate(command.items[2]).boolean().formula;
    for (const Assertion& assertion : assertions_)
      if (assertion.name.empty() || !mentioned_.contains(assertion.name))
        throw InputError(assertion.condition.position,
                         "this assertion is in neither part of (get-interpolants A B)");
    asked_ = true;
  }

  void askForConjecture(const SExpression& command) {
    command.expectShape(3, "(get-interpolant NAME CONJECTURE), with no grammar");
    std::vector<Argument> conditions;
    for (const Assertion& assertion : assertions_)
      conditions.push_back(assertion.condition);
    problem_.a = std::get<Boolean>(theory_.apply("and", conditions, command.position)).formula;
    problem_.b = !evaluate(command.items[2]).boolean().formula;
    problem_.definition = freshName(command.items[1]);
    asked_ = true;
  }

  [[nodiscard]] const std::string& freshName(const SExpression& name) const {
    const std::string& symbol = name.symbol();
    if (constants_.contains(symbol) || functions_.contains(symbol) || Theory::defines(symbol))
      throw InputError(name.position, fmt::format("'{}' is already defined", symbol));
    return symbol;
  }

  void define(const SExpression& name, Value value) {
    constants_.emplace(freshName(name), std::move(value));
  }

  static Value ofSort(const SExpression& sort, const Argument& argument) {
    if (sort.text == "Bool")
      return argument.boolean();
    if (sort.text == "Real")
      return argument.real();
    throw InputError(sort.position, "only the sorts Real and Bool are supported");
  }

  /// The N of (! TERM ... :named N).
  static const SExpression* nameOf(const SExpression& term) {
    for (std::size_t i = 2; term.head() == "!" && i + 1 < term.items.size(); ++i)
      if (term.items[i].text == ":named")
        return &term.items[i + 1];
    return nullptr;
  }

  Value valueOf(const SExpression& term) {
    if (term.kind == SExpression::Kind::Number)
      return valueOfNumber(term);
    if (term.kind == SExpression::Kind::Symbol)
      return valueOfSymbol(term);
    if (term.head().empty())
      throw InputError(term.position, "expected a term");
    if (term.head() == "let")
      return valueOfLet(term);
    if (term.head() == "!" && term.items.size() > 2) {
      Value value = evaluate(term.items[1]).value;
      if (const SExpression* name = nameOf(term))
        define(*name, value);
      return value;
    }
    return valueOfApplication(term);
  }

  static Value valueOfNumber(const SExpression& term) {
    const std::optional<Rational> number = Rational::parse(term.text);
    if (!number)
      throw InputError(term.position, "this is not a number");
    checkLimit(number->bitSize(), limits::numberBits, "bits in a number", term.position);
    return Real{{{}, *number}};
  }

  Value valueOfSymbol(const SExpression& term) {
    if (const auto found = bindings_.find(term.text);
        found != bindings_.end() && !found->second.empty())
      return found->second.back();
    if (const auto found = constants_.find(term.text); found != constants_.end()) {
      mentioned_.insert(term.text);
      return found->second;
    }
    if (Theory::defines(term.text))
      return theory_.apply(term.text, {}, term.position);
    throw InputError(term.position, fmt::format("'{}' is not a declared constant", term.text));
  }

  Value valueOfLet(const SExpression& term) {
    term.expectShape(3, "(let ((NAME TERM)...) TERM)");
    std::vector<std::pair<std::string, Value>> values;
    for (const SExpression& binding : term.items[1].list()) {
      binding.expectShape(2, "(NAME TERM)");
      values.emplace_back(binding.items[0].symbol(), evaluate(binding.items[1]).value);
    }
    for (auto& [name, value] : values)
      bindings_[name].push_back(std::move(value));
    Value result = evaluate(term.items[2]).value;
    for (const auto& [name, value] : values)
      bindings_[name].pop_back();
    return result;
  }

  Value valueOfApplication(const SExpression& term) {
    const std::string& name = term.items[0].text;
    const auto function = functions_.find(name);
    if (name == "forall" || name == "exists")
      throw InputError(term.position, "quantifiers are not supported");
    if (function == functions_.end() && !Theory::defines(name))
      throw InputError(term.position, fmt::format("'{}' is not a known function", name));
    std::vector<Argument> arguments;
    for (const SExpression& item : std::span(term.items).subspan(1))
      arguments.push_back(evaluate(item));
    if (function == functions_.end())
      return theory_.apply(name, arguments, term.position);

    const std::vector<SExpression>& definition = function->second->items;
    const std::vector<SExpression>& parameters = definition[2].items;
    if (parameters.size() != arguments.size())
      throw InputError(term.position,
                       fmt::format("'{}' takes {} argument{}", name, parameters.size(),
                                   parameters.size() == 1 ? "" : "s"));
    Bindings scope;
    for (std::size_t i = 0; i < parameters.size(); ++i)
      scope[parameters[i].items[0].symbol()] = {ofSort(parameters[i].items[1], arguments[i])};
    std::swap(scope, bindings_);
    Value result = ofSort(definition[3], evaluate(definition[4]));
    bindings_ = std::move(scope);
    return result;
  }

  Theory theory_;
  InterpolationProblem problem_;
  std::map<std::string, Value> constants_;
  /// The `define-fun` command of each function with parameters.
  std::map<std::string, const SExpression*> functions_;
  Bindings bindings_;
  std::vector<Assertion> assertions_;
  std::set<std::string> mentioned_;
  std::size_t depth_ = 0;
  bool asked_ = false;
};

} // namespace

std::variant<InterpolationProblem, InputError> readProblem(std::string_view script) {
  try {
    return Reader().run(parseSExpressions(script));
  } catch (const InputError& error) {
    return error;
  }
}

std::variant<Formula, InputError> readFormula(std::string_view term,
                                              const InterpolationProblem& problem) {
  try {
    Reader reader;
    for (const std::string& name : problem.names)
      reader.declare({.kind = SExpression::Kind::Symbol, .text = name});
    const std::vector<SExpression> terms = parseSExpressions(term);
    if (terms.size() != 1)
      throw InputError({}, "expected one term");
    return reader.evaluate(terms[0]).boolean().formula;
  } catch (const InputError& error) {
    return error;
  }
}

std::string writeFormula(const Formula& formula, const InterpolationProblem& problem) {
  return toSmtLib(formula, [&](Var var) { return quoteSymbol(problem.names[var.index]); });
}

} // namespace invgen::smt
