// The part of Writer that lets AddressSanitizer see what --check-memory has found.

#include "frontend/lower/Lvalues.h"
#include "frontend/lower/Pointees.h"
#include "frontend/lower/Validity.h"
#include "frontend/replay/Host.h"
#include "frontend/replay/Writer.h"
#include "frontend/syntax/Conventions.h"

#include <fmt/format.h>

#include <algorithm>

namespace invgen::frontend::replay {
namespace {

constexpr std::string_view memoryRuntime = R"(
/* AddressSanitizer reports the access. A replay that is built without it does not link. */
extern void __asan_poison_memory_region(const volatile void *, __SIZE_TYPE__);
extern void __asan_unpoison_memory_region(const volatile void *, __SIZE_TYPE__);
extern void *__asan_region_is_poisoned(void *, __SIZE_TYPE__);
const char *__asan_default_options(void) {
  return "detect_leaks=0:detect_stack_use_after_return=1:strict_string_checks=1";
}
void __asan_on_error(void) { invgen_print(2, "%s\n", invgen_property); }

/* Reads each byte, as a compiler may drop an access whose value is not used. */
static void *invgen_touch(const volatile void *at, __SIZE_TYPE__ size, int may_be_device) {
  if (!may_be_device || (__UINTPTR_TYPE__)at - 4096 > 0xffffffff)
    while (size--) (void)((const volatile char *)at)[size];
  return (void *)at;
}

/* An index that leaves its array may still be inside the object. */
static long long invgen_index(long long count, long long index) {
  static char beyond[8] __attribute__((aligned(8)));
  if (index < 0 || index >= count) {
    __asan_poison_memory_region(beyond, sizeof beyond);
    invgen_touch(beyond, 1, 0);
  }
  return index;
}

/* The sanitiser gives an empty allocation one byte. */
static void *invgen_allocated(void *at, int is_empty) {
  if (is_empty) __asan_poison_memory_region(at, 1);
  return at;
}

/* In place of alloca: blocks in a list, each behind a poisoned link to the next. */
static void *invgen_push(void **stack, __SIZE_TYPE__ size) {
  void **block = __builtin_malloc(32 + size);
  *block = *stack;
  __asan_poison_memory_region(*stack = block, 32);
  return (char *)block + 32;
}
static void invgen_unwind(void **stack) {
  for (void **block; (block = *stack); __builtin_free(block)) {
    __asan_unpoison_memory_region(block, 32);
    *stack = *block;
  }
}

/* While the preconditions of the entry point are read, it notes what they call valid. */
static int invgen_granting, invgen_grant_count;
static struct { const volatile void *at; long long size; } invgen_grants[4096];
static int invgen_valid(const volatile void *at, long long size) {
  if (size <= 0 || !at) return size <= 0;
  if (!invgen_granting) return size < 1LL << 32 && !__asan_region_is_poisoned((void *)at, size);
  invgen_assume(invgen_grant_count < 4096);
  invgen_grants[invgen_grant_count].at = at;
  invgen_grants[invgen_grant_count++].size = size;
  return 1;
}
static void invgen_keep_to_grants(void) {
  for (invgen_granting = 0; invgen_grant_count--;)
    __asan_unpoison_memory_region(invgen_grants[invgen_grant_count].at,
                                  invgen_grants[invgen_grant_count].size);
}
)";

bool speaksOfValidity(const Clause& clause) { return contains(*clause.condition, isValidity); }

} // namespace

bool Writer::needsSanitiser() const {
  const auto requiresValidity = [](const Function* declaration) {
    return std::ranges::any_of(declaration->contract->preconditions, speaksOfValidity);
  };
  return property_->kind == Property::Kind::Memory ||
         (origin_->clause != nullptr && speaksOfValidity(*origin_->clause)) ||
         std::ranges::any_of(origin_->contracts, requiresValidity);
}

std::string Writer::sanitiserRuntime() const {
  return fmt::format("\nstatic const char invgen_property[] = {};\n{}",
                     failureMessage(property_->place, property_->text), memoryRuntime);
}

void Writer::instrumentAccess(const Node& lvalue) {
  for (const Node* part = &lvalue;
       part->kind == Node::Kind::Member || part->kind == Node::Kind::Element;
       part = &part->child(0))
    if (part->kind == Node::Kind::Element && part->type->size > 0 &&
        part->child(1).tokens.begin < part->child(1).tokens.end) {
      editor_.insertBefore(part->child(1).tokens.begin,
                           fmt::format("invgen_index({}, (", validElements(part->child(0))));
      editor_.insertBefore(part->child(1).tokens.end, "))");
    }
  if (lvalue.type->bitWidth > 0)
    return;
  editor_.replace(lvalue.tokens, [this, &lvalue] {
    const std::string text = editor_.render(lvalue.tokens);
    const std::string touch =
        fmt::format("invgen_touch(&({0}), sizeof({0}), {1:d})", text, holdsVolatile(*lvalue.type));
    if (inputs_.results.contains(&lvalue) || lowered_->deviceWrites.contains(&lvalue))
      return fmt::format("(*({}, &{}))", touch, resultOf(lvalue));
    return fmt::format("(*(__typeof__({}) *){})", text, touch);
  });
}

std::string Writer::allocation(const Node& call) {
  const bool mayBeEmpty = needsSanitiser() && call.function != nullptr &&
                          isOneOf(libraryName(call.function->name), "malloc calloc");
  if (!mayBeEmpty)
    return editor_.render(call.tokens);
  Editor::Substitutions arguments;
  const std::string code = evaluateChildren(call, arguments);
  std::string isEmpty = "0";
  for (const auto& [tokens, name] : arguments)
    isEmpty += " || !" + name;
  return fmt::format("({{ {}invgen_allocated({}, {}); }})", code,
                     editor_.render(call.tokens, arguments), isEmpty);
}

std::string Writer::instrumentStack(const Function& function) {
  bool allocates = false;
  if (needsSanitiser())
    walk(*function.body, [&](const Node& call) {
      if (call.kind != Node::Kind::Call || call.function == nullptr || !call.function->isLibrary ||
          libraryName(call.function->name) != "alloca" || call.children.size() != 1)
        return;
      allocates = true;
      editor_.replace(call.tokens, [this, &call] {
        return fmt::format("invgen_push(&invgen_stack, ({})({}))",
                           numberType(Type::unsignedInt(unit_->target.pointerBits)),
                           editor_.render(call.child(0).tokens));
      });
    });
  return allocates ? "void *invgen_stack __attribute__((cleanup(invgen_unwind))) = 0; " : "";
}

void Writer::hideCallee(const Node& call, Editor::Substitutions& names) {
  const Function* callee = call.function;
  if (callee != nullptr && !callee->isImplicit && !callee->name.starts_with("__") &&
      editor_.spelling(call.tokens.begin) == callee->name)
    names[{call.tokens.begin, call.tokens.begin + 1}] =
        fmt::format("(*(__typeof__({0}) *volatile[]){{{0}}})", callee->name);
}

std::string Writer::confinement() {
  std::string grants;
  std::string poisons;
  printer_.isAtStart = true;
  for (const Function* declaration : linker_->contractsOf(*entry_))
    for (const Clause& clause : declaration->contract->preconditions)
      if (speaksOfValidity(clause) && !clause.isOnlyChecked)
        grants += "  (void)" + printer_.condition(clause) + ";\n";
  printer_.isAtStart = false;
  for (const Declaration* pointer : pointersInOrder(*entry_)) {
    if (pointer->name.empty())
      continue;
    if (pointer->leastElements > 0)
      grants += fmt::format("  invgen_valid({0}, {1} * sizeof *{0});\n", pointer->name,
                            pointer->leastElements);
    poisons += fmt::format(
        "  __asan_poison_memory_region(invgen_own_{0} - {1}, {2} * sizeof *{0});\n", pointer->name,
        pointeeMargin, pointeeLength(unit_->options, *pointer->type->element));
  }
  if (grants.empty())
    return {};
  return "  invgen_granting = 1;\n" + grants + poisons + "  invgen_keep_to_grants();\n";
}

} // namespace invgen::frontend::replay
