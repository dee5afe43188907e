#include "frontend/acsl/Annotations.h"

#include "frontend/acsl/Paper.h"
#include "frontend/syntax/Conventions.h"

#include <algorithm>

namespace invgen::frontend::acsl {

namespace {

bool isContractClause(Item::Kind kind) {
  return kind >= Item::Kind::Requires && kind <= Item::Kind::Disjoint;
}

bool isLoopClause(Item::Kind kind) {
  return kind == Item::Kind::LoopInvariant || kind == Item::Kind::LoopAssigns;
}

InputError misplaced(const Item& item) {
  if (isLoopClause(item.kind))
    return {"a loop annotation must stand just before a loop", item.extent};
  if (item.kind == Item::Kind::Assert)
    return {"an assertion must stand inside a function", item.extent};
  if (item.kind >= Item::Kind::Logic)
    return {"a logic declaration must stand outside functions", item.extent};
  return {"a contract must stand just before a function", item.extent};
}

TermPointer joined(const std::string& symbol, const TermPointer& left, const TermPointer& right,
                   const Extent& extent) {
  if (!left || !right)
    return left ? left : right;
  return std::make_shared<const Term>(Term{
      .kind = Term::Kind::Binary, .text = symbol, .operands = {left, right}, .extent = extent});
}

} // namespace

void Annotations::noteUnchecked(const std::string& what, const Extent& extent) const {
  setting_.unit->report(Diagnostic::Severity::Note,
                        "'" + what + "' concerns termination or memory, and is not checked",
                        extent);
}

void Annotations::forEachItem(const std::vector<Comment>& comments,
                              const std::function<void(const Item&, const Comment&)>& read) {
  const auto isTypedef = [&](const std::string& name) {
    return std::holds_alternative<const CType*>(setting_.scope->lookUp(name, false));
  };
  const auto isDeclared = [&](const std::string& name) {
    return setting_.scope->lookUp(name, false).index() > 0 || theory_.functions.contains(name);
  };
  for (const Comment& comment : comments) {
    if (comment.style == Style::Paper &&
        isProse({comment.extent, comment.tokens}, isTypedef, isDeclared)) {
      reportUnchecked(*setting_.unit, proseWarning, comment.extent);
      continue;
    }
    try {
      for (const Item& item : parse(comment.tokens, comment.style, isTypedef)) {
        if (item.kind == Item::Kind::Unchecked)
          noteUnchecked(item.name, item.extent);
        if (item.kind == Item::Kind::Unchecked && item.name == "frees" &&
            setting_.unit->options.checkMemory &&
            item.extent.text().find("\\nothing") == std::string::npos)
          setting_.unit->unchecked.insert(item.extent.place());
        read(item, comment);
      }
    } catch (const InputError& error) {
      setting_.unit->diagnostics.push_back(error.diagnostic());
    }
  }
}

TermPointer Annotations::withoutMemory(const TermPointer& term,
                                       std::vector<TermPointer>& claims) const {
  if (term->isBinary("&&")) {
    const TermPointer left = withoutMemory(term->operands[0], claims);
    const TermPointer right = withoutMemory(term->operands[1], claims);
    const bool isWhole = left == term->operands[0] && right == term->operands[1];
    return isWhole ? term : joined("&&", left, right, term->extent);
  }
  const bool isChecked = setting_.unit->options.checkMemory && term->text.starts_with("\\valid");
  if (term->kind != Term::Kind::Call || isChecked ||
      !isOneOf(term->text, "\\valid \\valid_read \\initialized \\freeable"))
    return term;
  claims.push_back(term);
  return nullptr;
}

void Annotations::addClause(const Item& item, const Behavior& behavior, const CType* result,
                            Contract* contract, std::vector<Clause>& clauses) {
  Elaborator::Setting setting = setting_;
  setting.result = result;
  setting.isAtLoopHead = item.kind == Item::Kind::LoopInvariant;
  std::vector<TermPointer> claims;
  if (const TermPointer term = withoutMemory(item.terms[0], claims)) {
    clauses.push_back(Elaborator(setting).clause(*term, behavior.assumptions));
    clauses.back().isOnlyChecked = item.isOnlyChecked;
  }
  for (const TermPointer& claim : claims) {
    noteUnchecked(claim->text, claim->extent);
    // Elsewhere than in a `requires`, it is a claim that the user wanted proved.
    if (contract == nullptr || item.isOnlyChecked)
      setting_.unit->unchecked.insert(claim->extent.place());
    Clause validity = Elaborator(setting).validity(*claim, behavior.assumptions);
    if (contract != nullptr && !item.isOnlyChecked && claim->text.starts_with("\\valid"))
      contract->validity.push_back(std::move(validity));
  }
}

void Annotations::addLocations(const Item& item, std::optional<AssignsClause>& assigns) {
  if (!assigns)
    assigns = AssignsClause{.extent = item.extent};
  Elaborator::Setting setting = setting_;
  setting.isAtLoopHead = item.kind == Item::Kind::LoopAssigns;
  for (const TermPointer& term : item.terms) {
    const std::vector<AssignsClause::Range> ranges = Elaborator(setting).locations(*term);
    assigns->ranges.insert(assigns->ranges.end(), ranges.begin(), ranges.end());
    if (!ranges.empty())
      assigns->locations.push_back(term->extent.text());
  }
}

void Annotations::define(const Item& item) {
  if (item.kind != Item::Kind::Logic) {
    Elaborator(setting_).check(item);
    if (item.kind == Item::Kind::Axiom)
      theory_.axioms.push_back(item);
    else
      reportUnchecked(*setting_.unit, "the lemma '" + item.name + "' is neither checked nor used",
                      item.extent);
    return;
  }
  const auto [entry, isNew] = theory_.functions.emplace(item.name, item);
  if (!isNew)
    throw InputError("the logic function '" + item.name + "' is declared twice", item.extent);
  entry->second.readsMemory |= Elaborator(setting_).check(item);
}

void Annotations::addBehavior(const Behavior& behavior, Function& function) {
  Contract& contract = *function.contract;
  std::optional<AssignsClause> assigns;
  for (const Item& item : behavior.clauses) {
    if (item.kind == Item::Kind::Assigns)
      addLocations(item, assigns);
    else if (item.kind == Item::Kind::Requires || item.kind == Item::Kind::Pre)
      addClause(item, behavior, nullptr, &contract, contract.preconditions);
    else
      addClause(item, behavior, function.result, nullptr, contract.postconditions);
  }
  if (!assigns)
    return;
  if (!behavior.assumptions.empty())
    assigns->guard = Elaborator(setting_).conjunction(behavior.assumptions, false, assigns->extent);
  contract.assigns.push_back(std::move(*assigns));
}

/// `complete behaviors` and `disjoint behaviors` are claims about the state at the start.
void Annotations::addCoverage(const Item& item, const std::vector<Behavior>& behaviors,
                              Contract& contract) {
  std::set<std::string> names;
  for (const TermPointer& name : item.terms) {
    if (std::ranges::count(behaviors, name->text, &Behavior::name) == 0)
      throw InputError("there is no behavior '" + name->extent.text() + "'", name->extent);
    names.insert(name->text);
  }
  TranslationUnit& unit = *setting_.unit;
  const Node* count = unit.constant(CType::integer(), 0, item.extent);
  for (const Behavior& behavior : behaviors)
    if (!behavior.name.empty() && (names.empty() || names.contains(behavior.name))) {
      const Node* holds = Elaborator(setting_).conjunction(behavior.assumptions, true, item.extent);
      count = unit.operation(Op::Add, CType::integer(), {count, unit.cast(CType::integer(), holds)},
                             item.extent);
    }
  const Node* one = unit.constant(CType::integer(), 1, item.extent);
  const auto operands =
      item.kind == Item::Kind::Complete ? std::vector{one, count} : std::vector{count, one};
  contract.postconditions.push_back(
      {unit.operation(Op::LessEqual, CType::boolean(), operands, item.extent), item.extent});
}

void Annotations::readGlobal(const std::vector<Comment>& comments, Function* function) {
  std::vector<Behavior> behaviors(1);
  std::vector<Item> coverage;
  forEachItem(comments, [&](const Item& item, const Comment&) {
    if (item.kind >= Item::Kind::Logic) {
      if (item.kind != Item::Kind::Unchecked)
        define(item);
      return;
    }
    if (function == nullptr || !(isContractClause(item.kind) || item.kind <= Item::Kind::Post))
      throw misplaced(item);
    if (!function->contract)
      function->contract.emplace();
    if (item.kind == Item::Kind::Behavior)
      behaviors.push_back({.name = item.name});
    else if (item.kind == Item::Kind::Complete || item.kind == Item::Kind::Disjoint)
      coverage.push_back(item);
    else if (item.kind != Item::Kind::Assumes)
      behaviors.back().clauses.push_back(item);
    else if (behaviors.size() > 1)
      behaviors.back().assumptions.push_back(item.terms[0]);
    else
      throw InputError("'assumes' belongs in a behavior; did you mean 'requires'?", item.extent);
  });
  if (function == nullptr || !function->contract)
    return;
  try {
    for (const Behavior& behavior : behaviors)
      addBehavior(behavior, *function);
    for (const Item& item : coverage)
      addCoverage(item, behaviors, *function->contract);
  } catch (const InputError& error) {
    setting_.unit->diagnostics.push_back(error.diagnostic());
  }
}

std::vector<Node> Annotations::readStatements(const std::vector<Comment>& comments,
                                              bool beforeLoop) {
  std::vector<Node> statements;
  forEachItem(comments, [&](const Item& item, const Comment& comment) {
    if (item.kind == Item::Kind::Unchecked || (beforeLoop && isLoopClause(item.kind)))
      return;
    if (item.kind > Item::Kind::Assert)
      throw misplaced(item);
    std::vector<Clause> clauses;
    addClause(item, {}, nullptr, nullptr, clauses);
    for (Clause& clause : clauses)
      statements.push_back(
          {.kind = item.kind == Item::Kind::Pre ? Node::Kind::Precondition : Node::Kind::Assertion,
           .clause = &setting_.unit->clauses.emplace_back(std::move(clause)),
           .extent = item.extent,
           .tokens = {comment.nextToken, comment.nextToken}});
  });
  return statements;
}

const LoopAnnotation* Annotations::readLoop(const std::vector<Comment>& comments) {
  LoopAnnotation* loop = nullptr;
  forEachItem(comments, [&](const Item& item, const Comment& comment) {
    if (!isLoopClause(item.kind) &&
        !(item.kind == Item::Kind::Unchecked && item.name.starts_with("loop")))
      return;
    if (loop == nullptr)
      loop = &setting_.unit->loopAnnotations.emplace_back(
          LoopAnnotation{.comment = comment.extent, .firstClause = item.keyword});
    if (item.kind == Item::Kind::LoopAssigns)
      addLocations(item, loop->assigns);
    else if (item.kind == Item::Kind::LoopInvariant)
      addClause(item, {}, nullptr, nullptr, loop->invariants);
  });
  return loop;
}

} // namespace invgen::frontend::acsl
