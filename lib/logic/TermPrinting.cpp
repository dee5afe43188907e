#include "logic/TermPrinting.h"

#include "logic/Terms.h"

#include <algorithm>
#include <cctype>
#include <fmt/format.h>
#include <utility>

namespace invgen::terms {
namespace {

void addWords(const std::string& text, std::set<std::string>& words) {
  std::string word;
  for (const char letter : text + " ")
    if (std::isalnum(static_cast<unsigned char>(letter)) != 0 || letter == '_')
      word += letter;
    else
      words.insert(std::exchange(word, ""));
}

/// The Some that an atom affirms or denies.
const Application* quantifierIn(const Formula& atom) {
  const std::vector<Var> vars = atom.variables();
  const Application* call = atom.isAtom() && vars.size() == 1 ? applicationOf(vars[0]) : nullptr;
  const bool isOne = call != nullptr && call->kind == Application::Kind::Some &&
                     (atom == atLeast(vars[0], 1) || atom == atMost(vars[0], 0));
  return isOne ? call : nullptr;
}

class AcslPrinter {
public:
  AcslPrinter(const Formula& lemma, const Naming& name, Bounds known)
      : name_(&name), known_(std::move(known)) {
    const Symbols symbols = symbolsOf(lemma);
    for (const std::set<Var>* vars : {&symbols.variables, &symbols.functions})
      for (const Var var : *vars)
        if (!isBound(var))
          addWords(name(var), taken_);
    forEachApplication(lemma,
                       [&](Var /*var*/, const Application& call) { addWords(call.name, taken_); });
  }

  /// What says nothing of an array becomes the premise.
  std::string universal(const std::vector<Var>& binders, const Formula& claim) {
    std::vector<Formula> premises;
    std::vector<Formula> conclusions;
    for (const Formula& part :
         claim.kind() == Formula::Kind::Or ? claim.operands() : std::vector{claim})
      if (symbolsOf(part).functions.empty() && !symbolsOf(claim).functions.empty())
        premises.push_back(!part);
      else
        conclusions.push_back(part);
    const Formula premise = Formula::all(premises);
    std::string start = binders.empty() ? "" : "\\forall " + declared(binders);
    if (!premises.empty())
      start +=
          (quantifierIn(premise) != nullptr ? "(" + text(premise) + ")" : text(premise)) + " ==> ";
    const Bounds outside = known_;
    if (!known_.assume(premise))
      known_ = outside;
    start += text(Formula::any(conclusions));
    known_ = outside;
    return start;
  }

private:
  std::string text(const Formula& formula) {
    if (const Application* call = quantifierIn(formula))
      return formula.atom().polynomial.constantTerm().isZero()
                 ? universal(call->binders, !call->condition)
                 : existential(*call);
    if (formula.size() <= 1)
      return toText(formula.mapAtoms([&](const Atom& atom) -> Formula {
        return Atom{withRanges(atom.polynomial), atom.relation, atom.modulus};
      }),
                    [&](Var var) { return text(var); });
    std::vector<std::string> parts;
    for (const Formula& operand : formula.operands())
      parts.push_back(operand.isAtom() && quantifierIn(operand) == nullptr
                          ? text(operand)
                          : "(" + text(operand) + ")");
    return fmt::format("{}",
                       fmt::join(parts, formula.kind() == Formula::Kind::And ? " && " : " || "));
  }

  std::string text(const Polynomial& polynomial) {
    return toText(withRanges(polynomial), [&](Var var) { return text(var); });
  }

  /// Makes one sum of the difference of two Totals.
  Polynomial withRanges(Polynomial polynomial) {
    const auto summand = [](Var var) -> std::optional<Polynomial> {
      const Application* call = applicationOf(var);
      return call != nullptr && call->kind == Application::Kind::Total ? std::optional(call->body)
                                                                       : std::nullopt;
    };
    const std::vector<Var> vars = polynomial.variables();
    for (const Var high : vars)
      for (const Var low : vars) {
        if (high == low || !summand(high) || summand(high) != summand(low))
          continue;
        const Application& call = *applicationOf(high);
        const Polynomial& first = applicationOf(low)->arguments[0];
        const Var range = auxiliary(ranges_.size());
        const Polynomial shorter = polynomial.substitute({{high, Polynomial(range) + low}});
        if (call.binders == applicationOf(low)->binders && isKnown(call.arguments[0] - first) &&
            shorter.terms().size() < polynomial.terms().size()) {
          ranges_[range] = {};
          ranges_[range] = sum(call, first, call.arguments[0]);
          polynomial = shorter;
        }
      }
    return polynomial;
  }

  [[nodiscard]] bool isKnown(const Polynomial& nonNegative) const {
    return known_.simplify(atLeast(nonNegative, 0)).isTrue();
  }

  std::string sum(const Application& total, const Polynomial& first, const Polynomial& end) {
    return fmt::format("\\sum({}, {}, \\lambda {}{})", text(first), text(end - 1),
                       declared(total.binders), text(total.body));
  }

  std::string text(Var var) {
    const Application* call = applicationOf(var);
    if (ranges_.contains(var))
      return ranges_.at(var);
    if (call == nullptr)
      return isBound(var) ? boundName(var) : (*name_)(var);
    const std::vector<Polynomial>& arguments = call->arguments;
    switch (call->kind) {
    case Application::Kind::Choice:
      return fmt::format("(({}) ? {} : {})", text(call->condition), text(arguments[0]),
                         text(arguments[1]));
    case Application::Kind::Quotient:
      return fmt::format("({} / {})", operand(arguments[0]), operand(arguments[1]));
    case Application::Kind::Some:
      return fmt::format("(({}) ? 1 : 0)", existential(*call));
    case Application::Kind::Total:
      return isKnown(arguments[0]) ? sum(*call, 0, arguments[0])
                                   : fmt::format("({} - {})", sum(*call, 0, arguments[0]),
                                                 sum(*call, arguments[0], 0));
    default:
      return filled(call->kind == Application::Kind::Element ? (*name_)(call->function)
                                                             : call->name,
                    arguments);
    }
  }

  std::string operand(const Polynomial& value) {
    return value.isConstant() || value.asVariable() ? text(value) : "(" + text(value) + ")";
  }

  std::string existential(const Application& call) {
    return "\\exists " + declared(call.binders) + text(call.condition);
  }

  std::string filled(std::string pattern, const std::vector<Polynomial>& arguments) {
    for (const Polynomial& argument : arguments)
      if (const std::size_t hole = pattern.find("{}"); hole != std::string::npos)
        pattern.replace(hole, 2, text(argument));
    return pattern;
  }

  std::string declared(const std::vector<Var>& binders) {
    std::vector<std::string> names;
    std::ranges::transform(binders, std::back_inserter(names),
                           [&](Var binder) { return boundName(binder); });
    return fmt::format("integer {}; ", fmt::join(names, ", "));
  }

  std::string boundName(Var var) {
    constexpr std::string_view letters = "kjlmpq";
    const auto [entry, isNew] = boundNames_.try_emplace(var);
    for (std::size_t i = 0; entry->second.empty(); ++i)
      if (std::string name((i / letters.size()) + 1, letters[i % letters.size()]);
          taken_.insert(name).second)
        entry->second = std::move(name);
    return entry->second;
  }

  const Naming* name_;
  Bounds known_;
  std::map<Var, std::string> ranges_;
  std::set<std::string> taken_;
  std::map<Var, std::string> boundNames_;
};

} // namespace

std::string toAcsl(const Formula& lemma, const Naming& name, const Bounds& known) {
  return AcslPrinter(lemma, name, known).universal(symbolsOf(lemma).boundVariables(), lemma);
}

} // namespace invgen::terms
