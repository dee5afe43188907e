#include "smt/Spacer.h"

#include "smt/Decide.h"
#include "smt/Translation.h"

#include <stdexcept>

namespace invgen::smt {
namespace {

/// Reads a Z3 term back. Throws std::domain_error on what a Formula cannot say.
class TermReader {
public:
  explicit TermReader(const std::vector<Var>& arguments) : arguments_(&arguments) {}

  [[nodiscard]] Formula formula(const z3::expr& term) const {
    if (!term.is_app())
      throw std::domain_error("quantifier");
    switch (term.decl().decl_kind()) {
    case Z3_OP_TRUE:
    case Z3_OP_FALSE:
      return Formula::constant(term.is_true());
    case Z3_OP_AND:
    case Z3_OP_OR: {
      std::vector<Formula> operands;
      operands.reserve(term.num_args());
      for (unsigned i = 0; i < term.num_args(); ++i)
        operands.push_back(formula(term.arg(i)));
      return term.is_and() ? Formula::all(operands) : Formula::any(operands);
    }
    case Z3_OP_NOT:
      return !formula(term.arg(0));
    case Z3_OP_IMPLIES:
      return implies(formula(term.arg(0)), formula(term.arg(1)));
    case Z3_OP_LE:
      return compare(term, atMost);
    case Z3_OP_GE:
      return compare(term, atLeast);
    case Z3_OP_LT:
      return compare(term, less);
    case Z3_OP_GT:
      return compare(term, greater);
    case Z3_OP_EQ:
      return compare(term, equal);
    default:
      throw std::domain_error("connective");
    }
  }

private:
  using Comparison = Formula (*)(const Polynomial&, const Polynomial&);

  static bool isModulo(const z3::expr& term) {
    return term.is_app() && term.decl().decl_kind() == Z3_OP_MOD && term.arg(1).is_numeral();
  }

  /// A remainder by a small constant is compared residue by residue.
  [[nodiscard]] Formula compare(const z3::expr& term, Comparison comparison) const {
    constexpr int largestModulus = 64;
    for (const unsigned side : {0U, 1U}) {
      if (!isModulo(term.arg(side)))
        continue;
      const Rational modulus = numberOf(term.arg(side).arg(1));
      if (modulus > largestModulus)
        throw std::domain_error("modulus");
      const Polynomial other = polynomial(term.arg(1 - side));
      std::vector<Formula> cases;
      for (Rational residue; residue < modulus; residue += 1)
        cases.push_back(divisible(polynomial(term.arg(side).arg(0)) - residue, modulus) &&
                        (side == 0 ? comparison(residue, other) : comparison(other, residue)));
      return Formula::any(std::move(cases));
    }
    return comparison(polynomial(term.arg(0)), polynomial(term.arg(1)));
  }

  [[nodiscard]] Polynomial polynomial(const z3::expr& term) const {
    if (term.is_var())
      return arguments_->at(Z3_get_index_value(context(), term));
    if (term.is_numeral())
      return numberOf(term);
    const Z3_decl_kind kind = term.is_app() ? term.decl().decl_kind() : Z3_OP_UNINTERPRETED;
    if (kind != Z3_OP_ADD && kind != Z3_OP_SUB && kind != Z3_OP_MUL && kind != Z3_OP_UMINUS &&
        kind != Z3_OP_TO_REAL)
      throw std::domain_error("operator");
    Polynomial result = polynomial(term.arg(0));
    for (unsigned i = 1; i < term.num_args(); ++i) {
      const Polynomial next = polynomial(term.arg(i));
      result = kind == Z3_OP_MUL ? result * next : result + (kind == Z3_OP_SUB ? -next : next);
    }
    return kind == Z3_OP_UMINUS ? -result : result;
  }

  const std::vector<Var>* arguments_;
};

void readConjuncts(const z3::expr& term, const TermReader& reader,
                   std::vector<Formula>& conjuncts) {
  if (term.is_and()) {
    for (unsigned i = 0; i < term.num_args(); ++i)
      readConjuncts(term.arg(i), reader, conjuncts);
    return;
  }
  try {
    conjuncts.push_back(reader.formula(term));
  } catch (const std::logic_error&) {
    return;
  }
}

} // namespace

std::map<std::string, std::vector<Formula>> solveHornClauses(const std::string& script,
                                                             const Signatures& signatures,
                                                             const Deadline& deadline) {
  std::map<std::string, std::vector<Formula>> solution;
  try {
    z3::solver solver(context(), "HORN");
    z3::params parameters(context());
    // Inlining would define some predicates by quantified formulas.
    for (const char* pass : {"xform.inline_linear", "xform.inline_eager", "xform.slice"})
      parameters.set(pass, false);
    solver.set(parameters);
    solver.add(context().parse_string(script.c_str()));
    if (decide(solver, z3::expr_vector(context()), {deadline}, true) != Answer::Sat)
      return {};
    const z3::model model = solver.get_model();
    for (unsigned i = 0; i < model.num_funcs(); ++i) {
      const z3::func_decl function = model.get_func_decl(i);
      if (const auto signature = signatures.find(function.name().str());
          signature != signatures.end())
        readConjuncts(model.get_func_interp(function).else_value(), TermReader(signature->second),
                      solution[signature->first]);
    }
  } catch (const z3::exception&) {
    return {};
  }
  return solution;
}

} // namespace invgen::smt
