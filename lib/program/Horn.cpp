#include "program/Horn.h"

#include "logic/Printing.h"
#include "program/Executor.h"

#include <algorithm>
#include <fmt/format.h>

namespace invgen {
namespace {

/// The state after a step is numbered from here, beyond all locals.
constexpr std::uint32_t firstPrimed = 1U << 30;

std::string_view sortName(Var var) { return var.sort == Sort::Integer ? "Int" : "Real"; }

Formula linearPartOf(const Formula& formula) {
  return formula.mapAtoms([](const Atom& atom) {
    const Rational constant = atom.polynomial.constantTerm();
    const bool boundsType = atom.relation == Relation::NonNegative && constant.sign() > 0 &&
                            constant.bitSize() >= 31 && constant > 2'000'000'000;
    return atom.polynomial.degree() > 1 || boundsType ? Formula() : Formula(atom);
  });
}

class Writer {
public:
  Writer(const CutGraph& graph, const HornOptions& options) : graph_(&graph), options_(&options) {}

  std::string script() {
    text_ = "(set-logic HORN)\n";
    for (CutId cut = 1; cut < graph_->cuts().size(); ++cut) {
      std::vector<std::string_view> sorts;
      std::vector<std::string> names;
      for (const Var var : graph_->cuts()[cut].state) {
        sorts.push_back(sortName(var));
        names.push_back(graph_->program().variables[var.index].name);
      }
      text_ += fmt::format("(declare-fun loop{} ({}) Bool) ; {}\n", cut, fmt::join(sorts, " "),
                           fmt::join(names, ", "));
    }
    for (CutId cut = 0; cut < graph_->cuts().size(); ++cut)
      writeStep(cut);
    if (graph_->unmodelled() != nullptr)
      text_ += "(assert false) ; some code is not modelled\n";
    return text_ + "(check-sat)\n";
  }

private:
  /// With no lemmas to go by, it takes the floating variables to be numbers, and makes it one more
  /// property that they stay so.
  void writeStep(CutId cut) {
    const bool checksNan = options_->known.empty();
    std::vector<Formula> lemmas = checksNan ? std::vector<Formula>() : options_->known[cut];
    for (const Var var : graph_->cuts()[cut].state)
      if (checksNan && graph_->program().variables[var.index].type.isFloat())
        lemmas.push_back(atMost(var, infinityAsReal()));
    const Step step = stepFrom(*graph_, cut, lemmas);
    for (const Transition& transition : step.transitions) {
      const Formula guard = Formula::all(lemmas) && transition.guard();
      std::vector<Formula> body{guard};
      std::vector<Var> primed;
      for (const auto& [var, value] : transition.next) {
        primed.push_back({var.index + firstPrimed, var.sort});
        body.push_back(equal(primed.back(), value));
      }
      writeClause(cut, Formula::all(std::move(body)), primed, predicate(transition.target, primed));
      for (const auto& [var, isNan] : transition.nextIsNan)
        if (checksNan)
          writeClause(cut, guard && isNan, {}, "false");
    }
    for (const Obligation& obligation : step.obligations)
      if (const auto property = obligation.property();
          property && (!options_->properties || options_->properties->contains(*property)))
        writeClause(cut, Formula::all(lemmas) && obligation.guard() && !obligation.condition, {},
                    "false");
  }

  static std::string name(Var var) {
    return var.index >= firstPrimed ? fmt::format("next{}", var.index - firstPrimed)
                                    : defaultName(var);
  }

  static std::string predicate(CutId cut, const std::vector<Var>& arguments) {
    std::string text = fmt::format("loop{}", cut);
    for (const Var var : arguments)
      text += " " + name(var);
    return arguments.empty() ? text : "(" + text + ")";
  }

  void writeClause(CutId source, Formula body, const std::vector<Var>& primed,
                   const std::string& head) {
    if (options_->linearPart)
      body = linearPartOf(body);
    if (body.isFalse())
      return;
    const std::vector<Var>& state = graph_->cuts()[source].state;
    std::set<Var> vars(state.begin(), state.end());
    vars.insert(primed.begin(), primed.end());
    std::ranges::copy(body.variables(), std::inserter(vars, vars.end()));
    std::string premise = toSmtLib(body, name);
    if (source != entryCut)
      premise = fmt::format("(and {} {})", predicate(source, state), premise);
    std::string clause = fmt::format("(=> {} {})", premise, head);
    std::string binders;
    for (const Var var : vars)
      binders += fmt::format("({} {})", name(var), sortName(var));
    if (!vars.empty())
      clause = fmt::format("(forall ({})\n  {})", binders, clause);
    text_ += fmt::format("(assert {})\n", clause);
  }

  const CutGraph* graph_;
  const HornOptions* options_;
  std::string text_;
};

} // namespace

std::string toHornClauses(const CutGraph& graph, const HornOptions& options) {
  return Writer(graph, options).script();
}

} // namespace invgen
