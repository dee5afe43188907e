#include "program/Contents.h"

namespace invgen {

struct Contents::Shared {
  Rule rule;
  std::map<Polynomial, Polynomial> known;
};

Contents::Contents(Rule rule, std::size_t depth)
    : shared_(std::make_shared<Shared>(Shared{std::move(rule)})), depth_(depth) {}

Contents::Contents(Var function)
    : Contents([function](const Polynomial& index) { return terms::element(function, index); }) {}

Polynomial Contents::at(const Polynomial& index) const {
  if (const auto known = shared_->known.find(index); known != shared_->known.end())
    return known->second;
  return shared_->known[index] = shared_->rule(index);
}

} // namespace invgen
