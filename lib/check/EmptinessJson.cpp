#include "check/EmptinessJson.h"

#include <charconv>
#include <nlohmann/json.hpp>

namespace invgen {
namespace {

using nlohmann::json;

/// Far above what any search produces; they keep a damaged file from taking forever to check.
constexpr std::size_t maxDegree = 128;
constexpr std::size_t maxFactors = 8;

struct Malformed : std::exception {};

void require(bool condition) {
  if (!condition)
    throw Malformed();
}

template <class Range, class Write>
json writeEach(const Range& values, Write write) {
  json result = json::array();
  for (const auto& value : values)
    result.push_back(write(value));
  return result;
}

template <class Read>
auto readEach(const json& values, Read read) {
  require(values.is_array());
  std::vector<decltype(read(values))> result;
  for (const json& value : values)
    result.push_back(read(value));
  return result;
}

std::size_t readIndex(const json& value) {
  require(value.is_number_unsigned());
  return value.get<std::size_t>();
}

json writeRational(const Rational& value) { return value.toString(); }

Rational readRational(const json& value) {
  const std::optional<Rational> number = Rational::parse(value.get<std::string>());
  if (!number)
    throw Malformed();
  return *number;
}

std::string writeVar(Var var) {
  return (var.sort == Sort::Real ? "r" : "i") + std::to_string(var.index);
}

Var parseVar(std::string_view text) {
  require(text.starts_with('r') || text.starts_with('i'));
  Var var{.sort = text.front() == 'r' ? Sort::Real : Sort::Integer};
  std::from_chars(text.data() + 1, text.data() + text.size(), var.index);
  require(writeVar(var) == text);
  return var;
}

Var readVar(const json& value) { return parseVar(value.get<std::string>()); }

json writeMonomial(const Monomial& monomial) {
  json result = json::object();
  for (const Power& power : monomial.powers())
    result[writeVar(power.var)] = power.exponent;
  return result;
}

Monomial readMonomial(const json& value) {
  require(value.is_object());
  Monomial result;
  for (const auto& [name, power] : value.items()) {
    const std::size_t exponent = readIndex(power);
    require(exponent > 0 && exponent <= maxDegree - result.degree());
    result = result * Monomial(parseVar(name), static_cast<unsigned>(exponent));
  }
  return result;
}

Polynomial readPolynomial(const json& value) {
  return Polynomial::sum(readEach(value, [](const json& term) {
    return Term{readRational(term.at(0)), readMonomial(term.at(1))};
  }));
}

json writeCoordinates(const Coordinates& coordinates) {
  json result = json::object();
  result["eliminations"] = writeEach(coordinates.eliminations, [](const auto& step) {
    return json{{"equation", step.equation}, {"unknown", writeVar(step.var)}};
  });
  result["scaling"] = writeEach(coordinates.scaling, [](const auto& entry) {
    return json{{"unknown", writeVar(entry.first)},
                {"centre", writeRational(entry.second.centre)},
                {"radius", writeRational(entry.second.radius)}};
  });
  if (const auto& change = coordinates.homogenisation)
    result["homogenisation"] = {{"weight", writeVar(change->weight)},
                                {"unbounded", writeEach(change->unbounded, writeVar)}};
  return result;
}

Coordinates readCoordinates(const json& value) {
  Coordinates result;
  result.eliminations = readEach(value.at("eliminations"), [](const json& step) {
    return Coordinates::Elimination{readIndex(step.at("equation")), readVar(step.at("unknown"))};
  });
  for (const json& entry : value.at("scaling"))
    result.scaling[readVar(entry.at("unknown"))] = {readRational(entry.at("centre")),
                                                    readRational(entry.at("radius"))};
  if (value.contains("homogenisation")) {
    const json& change = value.at("homogenisation");
    result.homogenisation = {readVar(change.at("weight")),
                             readEach(change.at("unbounded"), readVar)};
  }
  return result;
}

json writeSquare(const EmptinessCertificate::SumOfSquares& square) {
  return {{"factors", square.factors},
          {"basis", writeEach(square.basis, writeMonomial)},
          {"gram",
           writeEach(square.gram, [](const auto& row) { return writeEach(row, writeRational); })}};
}

EmptinessCertificate::SumOfSquares readSquare(const json& value) {
  require(value.at("factors").size() <= maxFactors);
  return {readEach(value.at("factors"), readIndex), readEach(value.at("basis"), readMonomial),
          readEach(value.at("gram"), [](const json& row) { return readEach(row, readRational); })};
}

json writeConstraints(const std::map<std::size_t, Polynomial>& constraints) {
  return writeEach(constraints, [](const auto& entry) {
    return json{{"index", entry.first}, {"polynomial", toJson(entry.second)}};
  });
}

std::map<std::size_t, Polynomial> readConstraints(const json& value) {
  std::map<std::size_t, Polynomial> result;
  for (const json& entry : value)
    result[readIndex(entry.at("index"))] = readPolynomial(entry.at("polynomial"));
  return result;
}

EmptinessCertificate readCertificate(const json& value) {
  EmptinessCertificate result{readCoordinates(value.at("coordinates")),
                              readEach(value.at("squares"), readSquare)};
  for (const json& entry : value.at("multipliers"))
    result.multipliers[readIndex(entry.at("equation"))] = readPolynomial(entry.at("polynomial"));
  if (value.contains("constraints")) {
    result.inequalities = readConstraints(value.at("constraints").at("inequalities"));
    result.equations = readConstraints(value.at("constraints").at("equations"));
  }
  return result;
}

template <class Read>
auto tryReading(const json& value, Read read) -> std::optional<decltype(read(value))> {
  try {
    return read(value);
  } catch (const Malformed&) {
    return std::nullopt;
  } catch (const json::exception&) {
    return std::nullopt;
  }
}

} // namespace

json toJson(const Polynomial& polynomial) {
  return writeEach(polynomial.terms(), [](const Term& term) {
    return json::array({writeRational(term.coefficient), writeMonomial(term.monomial)});
  });
}

json toJson(const EmptinessCertificate& certificate) {
  json result{{"coordinates", writeCoordinates(certificate.coordinates)},
              {"squares", writeEach(certificate.squares, writeSquare)},
              {"multipliers", writeEach(certificate.multipliers, [](const auto& entry) {
                 return json{{"equation", entry.first}, {"polynomial", toJson(entry.second)}};
               })}};
  if (!certificate.inequalities.empty() || !certificate.equations.empty())
    result["constraints"] = {{"inequalities", writeConstraints(certificate.inequalities)},
                             {"equations", writeConstraints(certificate.equations)}};
  return result;
}

std::optional<Polynomial> polynomialFromJson(const nlohmann::json& json) {
  return tryReading(json, readPolynomial);
}

std::optional<EmptinessCertificate> emptinessCertificateFromJson(const nlohmann::json& json) {
  return tryReading(json, readCertificate);
}

} // namespace invgen
