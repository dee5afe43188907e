#include "check/ProofJson.h"

#include "check/EmptinessJson.h"
#include "logic/Terms.h"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <array>

namespace invgen::check {
namespace {

using nlohmann::json;

// In the order of their enumerations.
constexpr std::array relationNames{">= 0", "> 0", "== 0", "!= 0", "divisible", "indivisible"};
constexpr std::array termNames{"element", "choice",    "quotient", "some",
                               "total",   "recursion", "recur"};
constexpr std::array ruleNames{"induction", "unrolling", "exploration"};

// Far above what any engine produces.
constexpr unsigned maxNesting = 200;
constexpr unsigned maxExponent = 128;
constexpr unsigned maxBound = 64;

void require(bool condition, const json& value) {
  if (!condition)
    throw std::invalid_argument("unexpected value " + value.dump().substr(0, 60));
}

const json::array_t& arrayOf(const json& value) {
  require(value.is_array(), value);
  return value.get_ref<const json::array_t&>();
}

template <class Enum>
Enum readName(const json& value, std::span<const char* const> names) {
  const auto found = std::find(names.begin(), names.end(), value.get<std::string>());
  require(found != names.end(), value);
  return static_cast<Enum>(found - names.begin());
}

unsigned readCount(const json& value, unsigned limit = UINT32_MAX) {
  require(value.is_number_unsigned() && value.get<std::uint64_t>() <= limit, value);
  return value.get<unsigned>();
}

Rational readRational(const json& value) {
  const std::optional<Rational> number = Rational::parse(value.get<std::string>());
  require(number.has_value(), value);
  return *number;
}

bool isDivisibility(Relation relation) {
  return relation == Relation::Divisible || relation == Relation::Indivisible;
}

Discharge readDischarge(const json& value) {
  Discharge discharge{value.at("name").get<std::string>()};
  for (const json& entry : arrayOf(value.at("certificates"))) {
    std::optional<EmptinessCertificate> certificate = emptinessCertificateFromJson(entry);
    require(certificate.has_value(), entry);
    discharge.certificates.push_back(std::move(*certificate));
  }
  return discharge;
}

} // namespace

ProofJson::ProofJson(const CutGraph& graph) : graph_(&graph) {
  std::map<std::string, unsigned> uses;
  for (const Variable& variable : graph.program().variables) {
    const unsigned use = ++uses[variable.name];
    const std::string name = use == 1 ? variable.name : variable.name + "#" + std::to_string(use);
    unknowns_[name] = graph.program().unknown(names_.size());
    names_.push_back(name);
  }
}

json ProofJson::write(const Polynomial& polynomial) const {
  json summands = json::array();
  for (const Term& term : polynomial.terms()) {
    json& summand =
        summands.emplace_back(json::array({term.coefficient.toString(), json::object()}));
    for (const auto& [var, exponent] : term.monomial.powers())
      if (var.index < names_.size())
        summand[1][names_[var.index]] = exponent;
      else
        summand.insert(summand.end(), exponent, writeFactor(var));
  }
  return summands;
}

json ProofJson::writeFactor(Var var) const {
  using Kind = terms::Application::Kind;
  if (terms::isBound(var))
    return {{"bound", terms::numberOf(var)}};
  const terms::Application* call = terms::applicationOf(var);
  if (call == nullptr)
    throw std::out_of_range("a lemma has an unknown that is no variable");
  json result{{"term", termNames.at(static_cast<std::size_t>(call->kind))}, {"of", json::array()}};
  for (const Polynomial& argument : call->arguments)
    result["of"].push_back(write(argument));
  for (const Var binder : call->binders)
    result["binds"].push_back(terms::numberOf(binder));
  if (call->kind == Kind::Element)
    result["array"] = nameOf(call->function);
  if (call->kind == Kind::Choice || call->kind == Kind::Some)
    result["condition"] = write(call->condition);
  if (call->kind == Kind::Total || call->kind == Kind::Recursion)
    result["body"] = write(call->body);
  if (call->kind == Kind::Recursion)
    result.update({{"measure", write(call->measure)}, {"name", call->name}});
  return result;
}

json ProofJson::write(const Formula& formula) const {
  json parts = json::array();
  if (!formula.isAtom()) {
    for (const Formula& operand : formula.operands())
      parts.push_back(write(operand));
    return {{formula.kind() == Formula::Kind::And ? "all" : "any", parts}};
  }
  const Atom& atom = formula.atom();
  json result{{"polynomial", write(atom.polynomial)},
              {"relation", relationNames.at(static_cast<std::size_t>(atom.relation))}};
  if (isDivisibility(atom.relation))
    result["modulus"] = atom.modulus.toString();
  return result;
}

json ProofJson::write(const Invariant& invariant) const {
  json loops = json::array();
  for (CutId cut = entryCut + 1; cut < graph_->cuts().size(); ++cut) {
    json& lemmas = loops.emplace_back(json::array());
    if (cut < invariant.size())
      for (const Formula& lemma : invariant[cut])
        lemmas.push_back(write(lemma));
  }
  return loops;
}

json ProofJson::write(const Filter& filter) const {
  json loops = json::array();
  for (const auto& [cut, vars] : filter.state) {
    json& names = loops.emplace_back(json{{"loop", cut}, {"state", json::array()}})["state"];
    for (const Var var : vars)
      names.push_back(nameOf(var));
  }
  json splits = json::array();
  for (const auto& [input, points] : filter.splits) {
    json& texts = splits.emplace_back(json{{"input", input}, {"at", json::array()}})["at"];
    for (const Rational& point : points)
      texts.push_back(point.toString());
  }
  json result{
      {"loops", loops}, {"merges", filter.branching == Branching::Merge}, {"splits", splits}};
  if (filter.phase)
    result["phase"] = {{"counter", nameOf(filter.phase->counter)},
                       {"period", filter.phase->period}};
  return result;
}

Filter ProofJson::readFilter(const json& filter) const {
  Filter result{.branching = filter.at("merges").get<bool>() ? Branching::Merge : Branching::Split};
  for (const json& loop : arrayOf(filter.at("loops")))
    for (const json& name : arrayOf(loop.at("state")))
      result.state[readCount(loop.at("loop"))].push_back(unknownOf(name.get<std::string>()));
  for (const json& split : arrayOf(filter.at("splits")))
    for (const json& point : arrayOf(split.at("at")))
      result.splits[readCount(split.at("input"))].push_back(readRational(point));
  if (filter.contains("phase"))
    result.phase = {unknownOf(filter.at("phase").at("counter").get<std::string>()),
                    readCount(filter.at("phase").at("period"))};
  return result;
}

json ProofJson::write(const Proof& proof) const {
  json conditions = json::array();
  for (const Discharge& discharge : proof.discharges()) {
    json certificates = json::array();
    for (const EmptinessCertificate& certificate : discharge.certificates)
      certificates.push_back(toJson(certificate));
    conditions.push_back({{"name", discharge.condition}, {"certificates", certificates}});
  }
  const Argument& argument = proof.argument();
  json filters = json::array();
  for (const Filter& filter : argument.filters)
    filters.push_back(write(filter));
  return {{"rule", ruleNames.at(static_cast<std::size_t>(argument.rule))},
          {"depth", argument.depth},
          {"properties", argument.properties},
          {"invariant", write(argument.invariant)},
          {"filters", filters},
          {"conditions", conditions}};
}

Var ProofJson::unknownOf(const std::string& name) const {
  const auto unknown = unknowns_.find(name);
  if (unknown == unknowns_.end())
    throw Mismatch("the code has no variable '" + name + "'");
  return unknown->second;
}

Polynomial ProofJson::readFactor(const json& factor, const LookUp& lookUp, unsigned depth) {
  using Kind = terms::Application::Kind;
  require(depth < maxNesting, depth);
  if (factor.contains("bound"))
    return terms::bound(readCount(factor.at("bound"), maxBound));
  terms::Application call{.kind = readName<Kind>(factor.at("term"), termNames)};
  for (const json& argument : arrayOf(factor.at("of")))
    call.arguments.push_back(readPolynomial(argument, lookUp, depth));
  if (factor.contains("binds"))
    for (const json& binder : arrayOf(factor.at("binds")))
      call.binders.push_back(terms::bound(readCount(binder, maxBound)));
  if (call.kind == Kind::Element) {
    require(call.arguments.size() == 1, factor);
    call.function = lookUp(factor.at("array").get<std::string>());
  }
  if (call.kind == Kind::Choice || call.kind == Kind::Some)
    call.condition = readFormula(factor.at("condition"), lookUp, depth);
  if (call.kind == Kind::Total || call.kind == Kind::Recursion)
    call.body = readPolynomial(factor.at("body"), lookUp, depth);
  if (call.kind == Kind::Recursion) {
    call.measure = readPolynomial(factor.at("measure"), lookUp, depth);
    call.name = factor.at("name").get<std::string>();
  }
  return terms::make(std::move(call));
}

Polynomial ProofJson::readPolynomial(const json& terms, const LookUp& lookUp, unsigned depth) {
  std::vector<Term> result;
  for (const json& term : arrayOf(terms)) {
    Monomial monomial;
    require(term.at(1).is_object() && term.size() <= maxExponent, term);
    for (const auto& [name, exponent] : term.at(1).items())
      monomial = monomial * Monomial(lookUp(name), readCount(exponent, maxExponent));
    Polynomial product(monomial, readRational(term.at(0)));
    for (std::size_t i = 2; i < term.size(); ++i) {
      const Polynomial factor = readFactor(term.at(i), lookUp, depth + 1);
      require(factor.asVariable().has_value(), term.at(i));
      product *= factor;
    }
    result.insert(result.end(), product.terms().begin(), product.terms().end());
  }
  return Polynomial::sum(std::move(result));
}

Formula ProofJson::readFormula(const json& formula, const LookUp& lookUp, unsigned depth) {
  require(depth < maxNesting, depth);
  if (!formula.contains("polynomial")) {
    const bool isAll = formula.contains("all");
    std::vector<Formula> operands;
    for (const json& operand : arrayOf(formula.at(isAll ? "all" : "any")))
      operands.push_back(readFormula(operand, lookUp, depth + 1));
    return isAll ? Formula::all(std::move(operands)) : Formula::any(std::move(operands));
  }
  Atom atom{readPolynomial(formula.at("polynomial"), lookUp, depth),
            readName<Relation>(formula.at("relation"), relationNames)};
  if (isDivisibility(atom.relation)) {
    atom.modulus = readRational(formula.at("modulus"));
    require(atom.modulus.isInteger() && atom.modulus > 0 && atom.polynomial.content().isInteger(),
            formula);
  }
  return atom;
}

Invariant ProofJson::readInvariant(const json& loops, const LookUp& lookUp) {
  Invariant invariant(1);
  for (const json& lemmas : arrayOf(loops)) {
    invariant.emplace_back();
    for (const json& lemma : arrayOf(lemmas))
      invariant.back().push_back(readFormula(lemma, lookUp, 0));
  }
  return invariant;
}

Invariant ProofJson::readInvariant(const json& loops) const {
  if (arrayOf(loops).size() + 1 != graph_->cuts().size())
    throw Mismatch("the code has another number of loops");
  return readInvariant(loops, [&](const std::string& name) { return unknownOf(name); });
}

Claim ProofJson::readClaim(const json& proof, const LookUp& lookUp) {
  Claim claim{{readName<Argument::Rule>(proof.at("rule"), ruleNames), readCount(proof.at("depth")),
               readInvariant(proof.at("invariant"), lookUp)}};
  for (const json& property : arrayOf(proof.at("properties")))
    claim.argument.properties.push_back(readCount(property));
  for (const json& condition : arrayOf(proof.at("conditions")))
    claim.discharges.push_back(readDischarge(condition));
  return claim;
}

Claim ProofJson::readClaim(const json& proof) const {
  if (arrayOf(proof.at("invariant")).size() + 1 != graph_->cuts().size())
    throw Mismatch("the code has another number of loops");
  Claim claim = readClaim(proof, [&](const std::string& name) { return unknownOf(name); });
  for (const PropertyId property : claim.argument.properties)
    if (property >= graph_->program().properties.size())
      throw Mismatch("the code has fewer properties");
  if (proof.contains("filters"))
    for (const json& filter : arrayOf(proof.at("filters")))
      claim.argument.filters.push_back(readFilter(filter));
  return claim;
}

LooseClaim ProofJson::readLooseClaim(const json& proof) {
  std::vector<std::string> names;
  Claim claim = readClaim(proof, [&](const std::string& name) {
    const auto index = static_cast<std::uint32_t>(std::ranges::find(names, name) - names.begin());
    if (index == names.size())
      names.push_back(name);
    return Var{index, Sort::Real};
  });
  return {std::move(claim), std::move(names)};
}

} // namespace invgen::check
