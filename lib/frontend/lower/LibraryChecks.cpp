#include "frontend/lower/LibraryChecks.h"

#include "frontend/lower/Library.h"
#include "frontend/lower/Validity.h"
#include "frontend/syntax/Conventions.h"

#include <algorithm>

namespace invgen::frontend {
namespace {

/// What functions do with their arguments, a letter for each:
///
///   s  reads a string                b  reads a string, but at most the count
///   r  reads the count of bytes      w  writes them
///   R  reads at most that many       W  writes at most that many
///   n  is a factor of the count      e  writes one element, unless it is null
///   f  is a format to print by       -  accesses nothing that the program owns
const std::map<std::string_view, std::string_view> argumentRoles{
    {"puts atoi atol atoll atof getenv remove", "s"},
    {"strcmp strcasecmp strspn strcspn strpbrk strstr fopen rename", "ss"},
    {"fputs strrchr", "s-"},
    {"strncmp strncasecmp", "bbn"},
    {"strndup", "bn"},
    {"strtol strtoul strtoll strtoull", "se-"},
    {"strtod strtof", "se"},
    {"memcpy memmove", "wrn"},
    {"memset", "w-n"},
    {"bzero", "wn"},
    {"memcmp", "rrn"},
    {"fread", "Wnn-"},
    {"fwrite", "Rnn-"},
    {"fgets", "Wn-"},
    {"read", "-Wn"},
    {"write", "-Rn"},
    {"time", "e"},
    {"printf", "f"},
    {"fprintf dprintf", "-f"},
    {"snprintf", "Wnf"},
};

/// They take the address of what they work on, or access nothing through it.
bool accessesNothing(std::string_view name) {
  return name.starts_with("va_") || name == assemblyName || name == memoryAssemblyName ||
         isOneOf(name, "prefetch object_size constant_p assume_aligned");
}

bool isAtomic(std::string_view name) {
  return name.starts_with("__atomic_") || name.starts_with("__c11_atomic_") ||
         name.starts_with("__sync_");
}

bool writesElement(std::string_view name) {
  return name.ends_with("_overflow") || isOneOf(name, "frexp frexpf modf modff");
}

/// That of a narrow string literal.
std::optional<std::size_t> literalLength(const Node& argument) {
  const Node& address = withoutCasts(argument);
  if (address.kind != Node::Kind::AddressOf || address.child(0).kind != Node::Kind::Variable)
    return std::nullopt;
  const Node& array = address.child(0);
  const bool isLiteral = array.declaration->name.empty() && array.declaration->isStatic() &&
                         array.type->isArray() && array.type->element->isConst &&
                         array.type->size == array.name.size() + 1 &&
                         (!array.name.empty() || array.extent.text().starts_with('"'));
  return isLiteral ? std::optional(std::min(array.name.find('\0'), array.name.size()))
                   : std::nullopt;
}

class CallCheck {
public:
  CallCheck(Context& context, const Invocation& invocation)
      : context_(&context), builder_(&context.builder), invocation_(&invocation) {}

  /// Nothing unless it is a function that copies, searches or measures a string.
  std::optional<Expr> runOnStrings(std::string_view name) {
    const CType& result = *invocation_->callee.result;
    const bool isBounded = name.starts_with("strn");
    if (isOneOf(name, "strlen strnlen") && result.isNumber() &&
        takes(*invocation_, isBounded ? "pi" : "p"))
      return convert(result.scalar, lengthOf(0, isBounded ? count(1) : nullptr));
    if (isOneOf(name, "strchr memchr") && result.isPointer() &&
        takes(*invocation_, name == "strchr" ? "pi" : "pii"))
      return search(name == "strchr" ? nullptr : count(2));
    if (name == "strdup" && result.isPointer() && takes(*invocation_, "p"))
      return duplicate();
    if (!isOneOf(name, "strcpy strcat strncpy strncat") || !result.isPointer() ||
        !takes(*invocation_, isBounded ? "ppi" : "pp"))
      return std::nullopt;
    const Expr start = name.ends_with("cat") ? advance(argument(0), lengthOf(0), 1) : argument(0);
    const Expr length = lengthOf(1, isBounded ? count(2) : nullptr);
    const Expr copied = convert(Type::integer(), length);
    const Expr written = name == "strncpy" ? count(2) : arithmetic(Op::Add, copied, 1);
    require(allowsAll(*context_, Use::Write, start, written));
    const Expr withZero = arithmetic(Op::Add, copied, 1);
    require(areApart(start, written, argument(1),
                     isBounded ? arithmetic(Op::Min, withZero, count(2)) : withZero));
    builder_->emit(Effect{Effect::Kind::Copy, start, argument(1), length});
    builder_->emit(
        Effect{Effect::Kind::Set, advance(start, length, 1), constantExpr(Type::unsignedInt(8), 0),
               name == "strncpy" ? convert(addressType(), arithmetic(Op::Subtract, written, copied))
                                 : addressExpr(1)});
    return argument(0);
  }

  void check(std::string_view name) {
    if (isOneOf(name, "free realloc") && takes(*invocation_, name == "free" ? "p" : "pi")) {
      checkMemory(*context_, invocation_->site,
                  either(compareWithZero(Op::Equal, argument(0)),
                         allows(*context_, Use::Free, argument(0), addressExpr(0))),
                  "the pointer is not the start of an allocation that is still live");
      return;
    }
    const std::string roles = rolesOf(name);
    Expr bytes = constantExpr(Type::integer(), 1);
    for (std::size_t i = 0; i < roles.size(); ++i)
      if (roles[i] == 'n')
        bytes = arithmetic(Op::Multiply, bytes, count(i));
    for (std::size_t i = 0; i < roles.size(); ++i)
      if (invocation_->typeOf(i).isPointer())
        check(i, roles[i], bytes, name == "snprintf");
    if (!followsFormat(name))
      require(isUnknown());
    if (name == "memcpy" && takes(*invocation_, "ppi"))
      require(areApart(argument(0), bytes, argument(1), bytes));
  }

private:
  [[nodiscard]] const Expr& argument(std::size_t i) const { return invocation_->arguments[i]; }
  /// As the call has it: the parameters of a built-in function say little.
  [[nodiscard]] const CType& typeAt(std::size_t i) const {
    return *invocation_->site.child(i).type;
  }
  [[nodiscard]] Expr count(std::size_t i) const {
    const Type type = argument(i)->type;
    return convert(Type::integer(), convert(Type::unsignedInt(type.bits), argument(i)));
  }

  /// A letter for each argument. `E` writes an element, `L` reads one, `M` may do either, and `?`
  /// is not known.
  [[nodiscard]] std::string rolesOf(std::string_view name) const {
    const std::size_t size = invocation_->arguments.size();
    const auto entry = std::ranges::find_if(
        argumentRoles, [&](const auto& one) { return isOneOf(name, one.first); });
    std::string roles(entry != argumentRoles.end() ? entry->second : "");
    if (roles.ends_with('f') && roles.size() <= size)
      roles += printedRoles(invocation_->site.child(roles.size() - 1));
    if (isOneOf(name, "scanf sscanf fscanf") && size > 1)
      roles = scannedRoles(name);
    if (isAtomic(name) && size > 0 && typeAt(0).isPointer())
      roles = atomicRoles(name);
    for (std::size_t i = 0; i < roles.size(); ++i)
      if (i >= size || (roles[i] == 'n' && !(invocation_->typeOf(i).isNumber() &&
                                             invocation_->typeOf(i).scalar.isIntegral())))
        roles.clear();
    roles.resize(size, accessesNothing(name) ? '-' : writesElement(name) ? 'E' : '?');
    return roles;
  }

  /// A later pointer is the value to store, unless it has the type of the first.
  [[nodiscard]] std::string atomicRoles(std::string_view name) const {
    const CType& object = *typeAt(0).element;
    std::string roles = name.ends_with("lock_free")                   ? "-"
                        : name.find("load") != std::string_view::npos ? "L"
                                                                      : "E";
    for (std::size_t i = 1; i < invocation_->arguments.size(); ++i) {
      const bool isPlace =
          typeAt(i).isPointer() && (!object.isPointer() || compatible(*typeAt(i).element, object));
      roles += isPlace ? 'M' : '-';
    }
    return roles;
  }

  static std::string printedRoles(const Node& format) {
    std::string roles;
    for (const std::string& conversion :
         conversionsOf(format).value_or(std::vector<std::string>())) {
      if (conversion.find('$') != std::string::npos)
        return {};
      const bool isString = conversion.ends_with('s');
      roles.append(std::ranges::count(conversion, '*'), '-');
      roles += isString && conversion.find_first_of(".l") == std::string::npos        ? 's'
               : isString || isOneOf(conversion.substr(conversion.size() - 1), "n S") ? '?'
                                                                                      : '-';
    }
    return roles;
  }

  /// Up to the first conversion that does not plainly write one element of its argument.
  [[nodiscard]] std::string scannedRoles(std::string_view name) const {
    std::string roles = name == "scanf" ? "s" : name == "sscanf" ? "ss" : "-s";
    for (const std::string& conversion : conversionsOf(invocation_->site.child(roles.size() - 1))
                                             .value_or(std::vector<std::string>())) {
      const std::size_t i = roles.size();
      const bool fits = i < invocation_->arguments.size() && typeAt(i).isPointer() &&
                        typeAt(i).element->size == scannedBytes(conversion);
      if (!fits)
        break;
      roles += 'M';
    }
    return roles;
  }

  /// What one conversion of `scanf` writes, or `farBytes` if that is not plain.
  [[nodiscard]] std::uint64_t scannedBytes(const std::string& conversion) const {
    const std::string prefix = conversion.substr(0, conversion.size() - 1);
    const std::string letter = conversion.substr(prefix.size());
    const std::map<std::string, unsigned> integers{
        {"hh", 1},
        {"h", 2},
        {"", context_->target().pointerBits < 32 ? 2 : 4},
        {"l", context_->target().longBits / 8},
        {"ll", 8},
        {"z", context_->target().pointerBits / 8}};
    if (isOneOf(letter, "d i u x o") && integers.contains(prefix))
      return integers.at(prefix);
    if (isOneOf(letter, "f e g") && (prefix.empty() || prefix == "l"))
      return prefix.empty() ? 4 : 8;
    return conversion == "c" ? 1 : farBytes;
  }

  /// Whether a format, if there is one, is known and has an argument of the kind that each
  /// conversion takes.
  [[nodiscard]] bool followsFormat(std::string_view name) const {
    const bool scans = isOneOf(name, "scanf sscanf fscanf");
    if (!scans && !isOneOf(name, "printf fprintf dprintf snprintf"))
      return true;
    std::size_t i = isOneOf(name, "scanf printf") ? 0 : name == "snprintf" ? 2 : 1;
    const std::size_t size = invocation_->arguments.size();
    const auto conversions = i < size ? conversionsOf(invocation_->site.child(i)) : std::nullopt;
    return conversions && std::ranges::all_of(*conversions, [&](const std::string& conversion) {
             const auto stars = std::ranges::count(conversion, '*');
             if (scans && stars > 0)
               return true;
             i += 1 + stars;
             const bool takesPointer =
                 scans || conversion.find_first_of("sSn") != std::string::npos;
             return i < size && conversion.find('$') == std::string::npos &&
                    (!takesPointer || typeAt(i).isPointer());
           });
  }

  /// `printsToFirst` if the first argument is where a string is printed.
  void check(std::size_t i, char role, const Expr& bytes, bool printsToFirst) {
    const CType& element = *(typeAt(i).isPointer() ? typeAt(i) : invocation_->typeOf(i)).element;
    const Expr& pointer = argument(i);
    const auto allowsElement = [&] {
      const Use use = useOf(element, role != 'L' && !(role == 'M' && element.isConst));
      return element.size > 0 ? allows(*context_, use, pointer, addressExpr(element.size))
                              : isUnknown();
    };
    const auto allowsBytes = [&](Use use) { return allowsAll(*context_, use, pointer, bytes); };
    if (role == 's' && printsToFirst && invocation_->typeOf(0).isPointer()) {
      const Expr read = arithmetic(Op::Add, convert(Type::integer(), lengthOf(i)), 1);
      require(either(areApart(argument(0), bytes, pointer, read), isUnknown()));
    } else if (role == 's' || role == 'f' || role == 'b')
      lengthOf(i, role == 'b' ? bytes : nullptr);
    else if (role == 'r' || role == 'w')
      require(allowsBytes(role == 'r' ? Use::Read : Use::Write));
    else if (role == 'R' || role == 'W')
      require(either(allowsBytes(role == 'R' ? Use::Read : Use::Write), isUnknown()));
    else if (role == 'e')
      require(either(compareWithZero(Op::Equal, pointer), allowsElement()));
    else if (role == 'E' || role == 'L' || role == 'M')
      require(role == 'M' ? either(allowsElement(), isUnknown()) : allowsElement());
    else if (role == '?' && !isOneOf(element.spelling, "FILE __FILE") &&
             element.spelling != "struct _IO_FILE")
      require(isUnknown());
  }

  /// A condition that no proof shows, and that lets a run go on.
  Expr isUnknown() {
    const std::string what = "what " + invocation_->name() + " accesses";
    const Expr isDoubted = choiceOfProofs(*context_, what + " is doubted");
    return implies(isDoubted, builder_->approximate(Type::boolean(), what));
  }

  void require(const Expr& condition) {
    checkMemory(*context_, invocation_->site, condition,
                "it goes out of bounds, copies between bytes that overlap, or is given a pointer "
                "that is null, uninitialised or dangling");
  }

  /// The sizes are Integers, which a check has shown to be valid.
  Expr areApart(const Expr& a, const Expr& aBytes, const Expr& b, const Expr& bBytes) {
    const auto endsBefore = [&](const Expr& start, const Expr& bytes, const Expr& other) {
      return either(compareWithZero(Op::LessEqual, bytes),
                    precedes(context_->result.program,
                             advance(start, convert(addressType(), bytes), 1), other));
    };
    return either(endsBefore(a, aBytes, b), endsBefore(b, bBytes, a));
  }

  /// Up to the zero that ends a string, or to an Integer limit.
  Expr lengthOf(std::size_t i, const Expr& limit = nullptr) {
    if (const std::optional<std::size_t> length = literalLength(invocation_->site.child(i)))
      return limit ? convert(addressType(), arithmetic(Op::Min, limit, *length))
                   : addressExpr(*length);
    return scan(i, limit, [](const Expr& byte) { return compareWithZero(Op::Equal, byte); });
  }

  /// Without a limit, it looks in a string.
  Expr search(const Expr& limit) {
    const VariableId isFound = builder_->newTemporary(Type::boolean());
    builder_->assign(isFound, truth(false));
    const Expr offset = scan(0, limit, [&](const Expr& byte) {
      builder_->assign(isFound, compare(Op::Equal, byte, convert(byte->type, argument(1))));
      return either(builder_->read(isFound),
                    limit ? truth(false) : compareWithZero(Op::Equal, byte));
    });
    return builder_->snapshot(
        choose(builder_->read(isFound), advance(argument(0), offset, 1), addressExpr(0)));
  }

  Expr duplicate() {
    const Expr size = builder_->snapshot(arithmetic(Op::Add, lengthOf(0), 1));
    Expr copy = allocate(*context_, *invocation_, "strdup", size);
    builder_->when(compareWithZero(Op::NotEqual, copy),
                   [&] { builder_->emit(Effect{Effect::Kind::Copy, copy, argument(0), size}); });
    return copy;
  }

  /// Counts the bytes before the first that `stops`, and checks each read.
  Expr scan(std::size_t i, const Expr& limit, const std::function<Expr(const Expr&)>& stops) {
    static const CType byte{.kind = CType::Kind::Number, .scalar = Type::unsignedInt(8), .size = 1};
    const VariableId counter = builder_->newVariable(
        "scanned(" + invocation_->site.child(i).extent.text() + ")", addressType(), true);
    Expr length = builder_->read(counter);
    const Expr address = advance(argument(i), length, 1);
    const BlockId done = builder_->newBlock();
    const auto goOnIf = [&](const Expr& condition) {
      const BlockId next = builder_->newBlock();
      builder_->branch(condition, next, done);
      builder_->begin(next);
    };
    builder_->assign(counter, addressExpr(0));
    const BlockId head = builder_->split();
    if (limit)
      goOnIf(compare(Op::Less, convert(Type::integer(), length), limit));
    require(allows(*context_, Use::Read, address, addressExpr(1)));
    goOnIf(negation(stops(load(*context_, {&byte, std::nullopt, address}))));
    builder_->assign(counter, arithmetic(Op::Add, length, 1));
    builder_->jump(head);
    builder_->begin(done);
    return length;
  }

  Context* context_;
  Builder* builder_;
  const Invocation* invocation_;
};

} // namespace

std::optional<Expr> checkLibraryCall(Context& context, const Invocation& invocation,
                                     std::string_view name) {
  if (!context.options.checkMemory)
    return std::nullopt;
  CallCheck call(context, invocation);
  std::optional<Expr> result = call.runOnStrings(name);
  if (!result)
    call.check(name);
  return result;
}

} // namespace invgen::frontend
