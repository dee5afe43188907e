#include "frontend/replay/Host.h"
#include "frontend/replay/Writer.h"
#include "frontend/syntax/Conventions.h"

#include <fmt/format.h>

#include <algorithm>

namespace invgen::frontend::replay {

using Kind = Node::Kind;
using Role = Function::Role;

namespace {

bool isEmpty(const TokenRange& range) { return range.begin == range.end; }

/// A scalar, or the designated initialisers of an aggregate.
std::string initialiser(const Inputs::Sources& sources) {
  if (sources.begin()->first.path.empty())
    return sources.begin()->second;
  std::string text = "{";
  for (const auto& [cell, value] : sources)
    text += fmt::format(" {} = {},", cell.path, value);
  return text + " }";
}

} // namespace

void Writer::runBefore(std::size_t token, const std::string& expression) {
  editor_.insertBefore(token, "if (" + expression + ", 0) {} else ");
}

void Writer::instrumentDeclaration(const Declaration& local) {
  if (isEmpty(local.tokens))
    return;
  std::string addresses = registrations(local, false);
  if (local.isStatic()) {
    const auto first = inputs_.atEntry.find(&local);
    const std::string start =
        (first != inputs_.atEntry.end() ? settings(first->second) : "") + addresses;
    if (!start.empty())
      editor_.insertBefore(editor_.find(local.tokens.end, ";") + 1,
                           "{ static int invgen_seen; if (!invgen_seen) " + start +
                               "invgen_seen = 1; } ");
    return;
  }
  const std::size_t end = editor_.find(local.tokens.end, ", ;");
  const auto sources = inputs_.atDeclaration.find(&local);
  const bool hasSources = sources != inputs_.atDeclaration.end();
  if (fill_ && !local.initialisers && (!local.type->isScalar() || local.isAddressTaken))
    addresses += fmt::format("__builtin_memset((void *)&{0}, {1}, sizeof {0}), {2}", local.name,
                             *fill_, hasSources ? settings(sources->second) : "");
  else if (hasSources)
    editor_.insertBefore(end, " = " + initialiser(sources->second));
  else if (lowered_->program.checksMemory && local.type->isPointer() && !local.initialisers)
    editor_.insertBefore(end, " = 0");
  if (!addresses.empty())
    editor_.insertBefore(end,
                         fmt::format(", *invgen_at_{} = ({}(void *)0)", local.name, addresses));
}

void Writer::instrumentJumps() {
  std::map<const Node*, std::size_t> numbers;
  for (const auto& [jump, sources] : inputs_.atJump) {
    const auto& [site, label] = jump;
    if (sources.begin()->first.root->symbol.unit != unit_)
      continue;
    const auto [entry, isNew] = numbers.try_emplace(site, numbers.size() + 1);
    if (isNew)
      runBefore(site->tokens.begin, fmt::format("invgen_jump = {}", entry->second));
    std::string code = settings(sources);
    for (const Declaration* local = label->scope; local != nullptr && local != site->scope;
         local = local->previous)
      code += registrations(*local, false);
    runBefore(label->tokens.begin,
              fmt::format("invgen_jump == {} && ({}invgen_jump = 0)", entry->second, code));
  }
}

std::string Writer::evaluateChildren(const Node& node, Editor::Substitutions& names) {
  std::string code;
  for (const Node* child : node.children) {
    if (isEmpty(child->tokens) || (child->isLvalue() && child->isPure))
      continue;
    const std::string name = fmt::format("invgen_operand{}", names.size());
    const std::string type =
        child->type->isNumber() && !child->isLvalue() ? numberType(*child->type) : "__auto_type";
    code += fmt::format("{} {} = {}({}); ", type, name, child->isLvalue() ? "&" : "",
                        editor_.render(child->tokens));
    names[child->tokens] = child->isLvalue() ? "(*" + name + ")" : name;
  }
  return code;
}

std::string Writer::conventionalCall(const Node& call) {
  const Function& callee = *call.function;
  std::string condition = "0";
  if (callee.role != Role::Fail && !call.children.empty()) {
    const CType& type =
        callee.parameters.empty() ? *call.child(0).type : *callee.parameters[0]->type;
    condition = fmt::format("!!{}({})", type.isNumber() ? "(" + numberType(type) + ")" : "",
                            editor_.render(call.child(0).tokens));
  }
  const bool isDropped = (callee.role == Role::DisabledAssert || callee.role == Role::Hint) &&
                         !call.children.empty() && !call.child(0).isPure;
  const auto choice = inputs_.choices.find(&call);
  if (isDropped && (choice == inputs_.choices.end() || contains(call, [](const Node& part) {
                      return part.kind == Kind::Unsupported;
                    })))
    return "((void)0)";
  std::string text = isTarget(call) ? check(condition)
                     : callee.role == Role::Assume || callee.role == Role::Hint
                         ? "invgen_assume(" + condition + ")"
                         : fmt::format("invgen_assert({}, {})", condition,
                                       failureMessage(call.extent.place(), call.extent.text()));
  if (isDropped)
    return fmt::format("({} ? {} : (void)0)", choice->second, text);
  return call.type->kind == CType::Kind::Void ? text : "(" + text + ", 0)";
}

std::string Writer::resultOf(const Node& site) {
  if (site.type->kind == CType::Kind::Void)
    return "(void)0";
  const std::string type = site.type->isPointer() ? "void *" : hostType(*unit_, *site.type);
  const auto sources = inputs_.results.find(&site);
  if (sources == inputs_.results.end())
    return "(" + type + "){0}";
  const std::string value = initialiser(sources->second);
  // A compound literal can also be written to, as a volatile lvalue may be.
  return site.isLvalue() ? fmt::format("({}){{{}}}", type, value) : "(" + type + ")" + value;
}

std::string Writer::preconditionChecks(const Function& declaration) {
  if (std::ranges::count(origin_->contracts, &declaration) == 0)
    return {};
  std::string code;
  printer_.isAtStart = true;
  for (const Clause& clause : declaration.contract->preconditions)
    code += check(printer_.condition(clause)) + "; ";
  printer_.isAtStart = false;
  return code;
}

std::string Writer::ordinaryCall(const Node& call) {
  if (const auto choice = inputs_.choices.find(&call); choice != inputs_.choices.end())
    return fmt::format("({} ? {} : 0)", choice->second, allocation(call));
  Editor::Substitutions arguments;
  std::string code = evaluateChildren(call, arguments);
  if (isTarget(call) && property_->kind == Property::Kind::CallPrecondition) {
    for (const Function* declaration : origin_->contracts) {
      if (declaration->body != nullptr)
        continue;
      for (std::size_t i = 0; i < declaration->parameters.size() && i < call.children.size(); ++i) {
        const CType& type = *declaration->parameters[i]->type;
        const std::string& name = arguments[call.child(i).tokens];
        printer_.names[declaration->parameters[i]] =
            type.isScalar() ? fmt::format("(({}){})", hostType(*unit_, type), name) : name;
      }
      code += preconditionChecks(*declaration);
    }
  } else if (isTarget(call) && property_->kind == Property::Kind::Memory) {
    hideCallee(call, arguments);
  } else if (isTarget(call)) {
    code += arithmeticCheck(call, arguments);
  }
  const auto writes = inputs_.writes.find(&call);
  const bool isReplaced = writes != inputs_.writes.end() || inputs_.results.contains(&call);
  code += writes != inputs_.writes.end() ? writes->second : "";
  const std::string value = isReplaced ? resultOf(call) : editor_.render(call.tokens, arguments);
  return code.empty() ? "(" + value + ")" : "({ " + code + value + "; })";
}

void Writer::instrumentCall(const Node& call) {
  const Function* callee = call.function != nullptr ? &linker_->resolve(*call.function) : nullptr;
  const Role role =
      callee == nullptr ? Role::Ordinary : (callee->body != nullptr ? callee : call.function)->role;
  if (role >= Role::Assert && role <= Role::Fail)
    editor_.replace(call.tokens, [this, &call] { return conventionalCall(call); });
  else if (isTarget(call) || lowered_->ordered.contains(&call) || inputs_.writes.contains(&call) ||
           inputs_.results.contains(&call) || inputs_.choices.contains(&call))
    editor_.replace(call.tokens, [this, &call] { return ordinaryCall(call); });
}

std::string Writer::floatCheck(const Node& site, const Editor::Substitutions& operands) {
  std::string value =
      editor_.render(site.kind == Kind::Cast ? site.child(0).tokens : site.tokens, operands);
  if (site.isWrite()) {
    const Node& right = site.child(1);
    value = fmt::format("({}){} {} ({})", numberType(*site.operandType),
                        editor_.render(site.child(0).tokens, operands),
                        std::string_view("+-*/").at(static_cast<std::size_t>(site.op) -
                                                    static_cast<std::size_t>(Op::Add)),
                        isEmpty(right.tokens) ? "1" : editor_.render(right.tokens, operands));
  } else if (site.kind == Kind::Call && property_->kind == Property::Kind::Conversion) {
    value = fmt::format("__builtin_{}l({})",
                        site.function->name.find("round") != std::string::npos ? "round" : "rint",
                        editor_.render(site.child(0).tokens, operands));
  }
  if (property_->kind == Property::Kind::Finite)
    return check(fmt::format("__builtin_isfinite(({})({}))",
                             numberType(site.type->isFloating ? *site.type : *site.operandType),
                             value)) +
           "; ";
  const Interval range = site.type->scalar.range();
  return check(fmt::format("({0}) > {1}.0L && ({0}) < {2}.0L", value, (*range.low - 1).toString(),
                           (*range.high + 1).toString())) +
         "; ";
}

std::string Writer::assemblyText(const Node& node) {
  if (node.kind != Kind::Assembly && !isEmpty(node.tokens))
    return "(" + editor_.render(node.tokens) + ")";
  std::vector<std::string> parts;
  for (const Node* child : node.children)
    parts.push_back(assemblyText(*child));
  if (node.kind == Kind::Call && libraryName(node.function->name).starts_with(assemblyName))
    return "invgen_assume(0)";
  if (node.kind == Kind::Call)
    return fmt::format("{}({})", node.function->name, fmt::join(parts, ", "));
  if (node.kind == Kind::Variable)
    return node.declaration->name;
  const char* separator = node.kind == Kind::Assign      ? " = "
                          : node.kind == Kind::Operation ? " & "
                                                         : ", ";
  return parts.empty() ? node.value.toString() : fmt::format("({})", fmt::join(parts, separator));
}

std::string Writer::arithmeticCheck(const Node& site, const Editor::Substitutions& operands) {
  if (property_->kind == Property::Kind::Finite || property_->kind == Property::Kind::Conversion)
    return floatCheck(site, operands);
  const CType& wide = site.operandType != nullptr ? *site.operandType : *site.type;
  const std::string type = numberType(wide);
  const auto operand = [&](const Node& node) {
    const auto name = operands.find(node.tokens);
    return name != operands.end() ? name->second
           : isEmpty(node.tokens) ? node.value.toString()
                                  : "(" + editor_.render(node.tokens) + ")";
  };
  const std::string a = "(" + type + ")" + operand(*site.children.front());
  const std::string b = operand(*site.children.back());
  const Interval range = wide.scalar.range();
  const std::string lowest = literal(range.low, wide.scalar);
  if (property_->kind == Property::Kind::DivisionByZero)
    return check(b + " != 0") + "; ";
  std::string holds = a + " != " + lowest;
  if (site.op >= Op::Add && site.op <= Op::Multiply)
    holds = fmt::format("!__builtin_{}_overflow({}, {}, &({}){{0}})",
                        site.op == Op::Add        ? "add"
                        : site.op == Op::Subtract ? "sub"
                                                  : "mul",
                        a, b, type);
  else if (site.op == Op::Divide || site.op == Op::Remainder)
    holds += " || " + b + " != -1";
  else if (site.op == Op::ShiftLeft)
    holds = fmt::format("{1} >= 0 && {1} < {2} && {0} >= 0 && {0} <= {3} >> {1}", a, b,
                        wide.scalar.bits, literal(range.high, wide.scalar));
  return check(holds) + "; ";
}

void Writer::instrumentExpression(const Node& node) {
  if (node.isLvalue()) {
    if (isTarget(node))
      instrumentAccess(node);
    if (inputs_.results.contains(&node) || lowered_->deviceWrites.contains(&node))
      editor_.replace(node.tokens, [this, &node] {
        return node.isPure ? "(" + resultOf(node) + ")"
                           : fmt::format("(*((void)&({}), &{}))", editor_.render(node.tokens),
                                         resultOf(node));
      });
  } else if (isTarget(node) || lowered_->ordered.contains(&node)) {
    editor_.replace(node.tokens, [this, &node] {
      Editor::Substitutions operands;
      std::string code = evaluateChildren(node, operands);
      code += isTarget(node) ? arithmeticCheck(node, operands) : "";
      return "({ " + code + editor_.render(node.tokens, operands) + "; })";
    });
  }
}

void Writer::instrumentLoop(const Node& loop, const std::string& test) {
  const std::map<const Label*, std::string>& kept = printer_.atLabels;
  std::string atHead;
  if (kept.contains(loop.label)) {
    runBefore(loop.tokens.begin, "invgen_enters = 1");
    atHead += fmt::format("invgen_enters && ({}, invgen_enters = 0), ", kept.at(loop.label));
  }
  if (kept.contains(loop.label->round))
    atHead += kept.at(loop.label->round) + ", ";
  if (isTarget(loop) && origin_->assigns != nullptr)
    runBefore(loop.tokens.begin, "invgen_watching = 0");
  if (isTarget(loop))
    atHead += test + ", ";
  if (atHead.empty())
    return;
  if (loop.kind == Kind::DoWhile)
    runBefore(loop.tokens.begin + 1, atHead + "0");
  else if (!isEmpty(loop.child(0).tokens))
    editor_.insertBefore(loop.child(0).tokens.begin, atHead);
  else
    editor_.insertBefore(editor_.find(loop.tokens.begin + 2, ";") + 1, atHead + "1");
}

void Writer::instrumentLabel(const Label& label) {
  const auto kept = printer_.atLabels.find(&label);
  if (kept != printer_.atLabels.end() && label.isInBlock)
    editor_.insertBefore(label.tokens.begin, kept->second + "; ");
  else if (kept != printer_.atLabels.end())
    runBefore(label.tokens.begin, kept->second);
}

void Writer::instrument(const Function& function) {
  const TokenRange& body = function.body->tokens;
  std::string start;
  for (const Declaration* parameter : function.parameters)
    start += registrations(*parameter, false);
  // The check of an annotation is printed first, as that tells what the function's start must save.
  const Node* site = origin_->site;
  const bool checksHere = site != nullptr && origin_->clause != nullptr &&
                          contains(*function.body, [&](const Node& node) { return &node == site; });
  const std::string test =
      checksHere ? check(printer_.condition(*origin_->clause)) : "invgen_watch()";
  editor_.insertBefore(
      body.begin + 1,
      instrumentStack(function) + (start.empty() ? "" : start + "0; ") +
          preconditionChecks(function) + (checksHere ? printer_.captures : "") +
          (checksHere && !printer_.atLabels.empty() ? "int invgen_enters = 0; " : ""));
  walk(*function.body, [&](const Node& node) {
    if (node.kind == Kind::Declare)
      instrumentDeclaration(*node.declaration);
    else if (node.kind == Kind::Call)
      instrumentCall(node);
    else if (node.kind == Kind::Assembly)
      editor_.replace(node.tokens, [this, &node] { return "(void)" + assemblyText(node); });
    else if (node.kind < Kind::Sequence)
      instrumentExpression(node);
    else if (node.isLoop())
      instrumentLoop(node, test);
    else if (node.kind == Kind::Label)
      instrumentLabel(*node.label);
    else if (isTarget(node) && node.isPlain)
      editor_.insertBefore(node.tokens.begin, test + "; ");
    else if (isTarget(node))
      runBefore(node.tokens.begin, test);
  });
  if (function.name == "main" && function.result->isNumber())
    editor_.insertBefore(body.end - 1, "return 0; ");
}

} // namespace invgen::frontend::replay
