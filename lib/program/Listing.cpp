#include "program/Program.h"

#include <array>
#include <fmt/format.h>

namespace invgen {
namespace {

/// In the order of Op, from Convert on.
constexpr std::array operatorNames{"",    "-",   "+",   "-",     "*",    "/",    "%",
                                   "<<",  ">>",  "~",   "&",     "|",    "^",    "<",
                                   "<=",  "==",  "!=",  "!",     "&&",   "||",   "select",
                                   "abs", "min", "max", "floor", "ceil", "sqrt", "unrounded"};
static_assert(operatorNames.size() == std::size_t(Op::Library) - std::size_t(Op::Convert));

constexpr std::array effectNames{"create", "destroy", "free",     "write",   "offer",   "set",
                                 "copy",   "expose",  "reveal",   "scatter", "outside", "library",
                                 "forget", "require", "remember", "grant"};

std::string typeText(Type type) {
  constexpr std::array kinds{"bool", "i", "u", "f", "integer", "real"};
  return kinds.at(std::size_t(type.kind)) + (type.bits > 1 ? std::to_string(type.bits) : "");
}

class Listing {
public:
  explicit Listing(const Program& program) : program_(&program) {}

  std::string operator()(const Assign& assign) const {
    return fmt::format("{} = {}", name(assign.target), text(assign.value));
  }
  std::string operator()(const Havoc& havoc) const {
    return fmt::format("{} = input {}", name(havoc.target), havoc.input);
  }
  std::string operator()(const Store& store) const {
    return fmt::format("{}[{}] = {}", program_->arrays[store.array].name, text(store.index),
                       text(store.value));
  }
  std::string operator()(const Fill& fill) const {
    return fmt::format("{}[*] = {}", program_->arrays[fill.array].name,
                       fill.value ? text(fill.value) : "?");
  }
  std::string operator()(const Overwrite& some) const {
    return fmt::format("buffer {}[{}{}] is {}", some.buffer, text(some.first),
                       some.last ? " .. " + text(some.last) : "",
                       some.value ? text(some.value) : "?");
  }
  std::string operator()(const Effect& effect) const {
    std::vector<std::string> parts;
    if (effect.kind == Effect::Kind::Remember)
      parts.push_back(std::to_string(effect.moment));
    else if (!effect.address && !effect.value && effect.kind != Effect::Kind::Outside &&
             effect.kind != Effect::Kind::Library)
      parts.push_back(object(effect.object));
    for (const Expr& operand : expressionsOf(effect))
      parts.push_back(text(operand));
    return fmt::format("{} {}", effectNames.at(std::size_t(effect.kind)), fmt::join(parts, ", "));
  }
  std::string operator()(const Assume& assume) const { return "assume " + text(assume.condition); }
  std::string operator()(const Assert& check) const {
    return fmt::format("assert {}: {}", check.property, text(check.condition));
  }
  std::string operator()(const Stop& /*unused*/) const { return "stop"; }
  std::string operator()(const Jump& jump) const { return fmt::format("goto {}", jump.target); }
  std::string operator()(const Branch& branch) const {
    return fmt::format("if {} goto {} else {}", text(branch.condition), branch.ifTrue,
                       branch.ifFalse);
  }
  std::string operator()(const Unmodelled& gap) const { return "unmodelled: " + gap.what; }

private:
  [[nodiscard]] std::string name(VariableId id) const {
    return fmt::format("{}#{}", program_->variables[id].name, id);
  }

  [[nodiscard]] std::string object(ObjectId id) const {
    return fmt::format("{}@{}", program_->objects[id].name, id);
  }

  [[nodiscard]] std::string text(const Expr& expr) const {
    std::vector<std::string> parts;
    for (const Expr& operand : expr->operands)
      parts.push_back(text(operand));
    switch (expr->op) {
    case Op::Constant:
      return expr->value.toString();
    case Op::NotANumber:
      return "NaN";
    case Op::Variable:
      return name(expr->id);
    case Op::Load:
      return fmt::format("{}[{}]", program_->arrays[expr->id].name, parts[0]);
    case Op::Convert:
      return fmt::format("{}({})", typeText(expr->type), parts[0]);
    case Op::Library:
    case Op::Apply:
      return fmt::format("{}({})", expr->name, fmt::join(parts, ", "));
    case Op::Bound:
      return fmt::format("k{}", expr->id);
    case Op::Exists:
    case Op::Sum:
      return fmt::format("{} k{}({})", expr->op == Op::Sum ? "sum" : "exists", expr->id,
                         fmt::join(parts, ", "));
    case Op::Recursion:
    case Op::Recur:
      return fmt::format("function k{}({})", expr->id, fmt::join(parts, ", "));
    case Op::Explained:
      return fmt::format("({} as {})", parts[0], parts[1]);
    case Op::Reinterpret:
      return fmt::format("bits {}({})", typeText(expr->type), parts[0]);
    case Op::Element:
      return fmt::format("buffer {}[{}]", expr->id, fmt::join(parts, " .. "));
    case Op::Address:
      return fmt::format("&{}+{}", object(expr->id), expr->value.toString());
    case Op::Advance:
      return fmt::format("({} + {} * {})", parts[0], parts[1], expr->value.toString());
    case Op::Index:
      return fmt::format("index({}, {})", parts[0], expr->value.toString());
    case Op::Read:
      return fmt::format("read {}({})", typeText(expr->type), parts[0]);
    case Op::Newest:
      return fmt::format("newest({})", object(expr->id));
    case Op::Equatable:
    case Op::Ordered:
      return fmt::format("comparable({})", fmt::join(parts, ", "));
    case Op::Valid:
      return fmt::format("valid {}({})", expr->id, fmt::join(parts, ", "));
    case Op::Indeterminate:
      return "?";
    default:
      break;
    }
    const char* symbol = operatorNames.at(std::size_t(expr->op) - std::size_t(Op::Convert));
    if (parts.size() == 2)
      return fmt::format("({} {} {})", parts[0], symbol, parts[1]);
    return fmt::format("{}({})", symbol, fmt::join(parts, ", "));
  }

  const Program* program_;
};

} // namespace

std::string toText(const Program& program) {
  const Listing listing(program);
  std::string text;
  for (std::size_t id = 0; id < program.blocks.size(); ++id) {
    const Block& block = program.blocks[id];
    text += fmt::format("{}:{}\n", id, block.loop ? " loop" : "");
    for (const Statement& statement : block.statements)
      text += fmt::format("  {}\n", std::visit(listing, statement));
    text += fmt::format("  {}\n", std::visit(listing, block.terminator));
  }
  return text;
}

} // namespace invgen
