#pragma once

#include "Expressions.h"
#include "Generator.h"

#include <optional>

namespace invgen::differential {

struct Record;

struct Field {
  std::string name;
  CType type;
  /// Of an array.
  unsigned length = 0;
  /// Of a bit-field.
  unsigned bits = 0;
  /// In place of `type`.
  const Record* record = nullptr;
};

struct Record {
  /// With the word `struct`.
  std::string name;
  std::vector<Field> fields;
};

/// An lvalue of a struct type.
struct Instance {
  std::string text;
  const Record* record = nullptr;
};

struct Function {
  /// For other files. Empty if the function is static.
  std::string prototype;
  /// Writes statements that call it.
  std::function<void()> call;
  bool isCalled = false;
};

/// A program while it is written, and what is in scope at its end. An object in scope is
/// initialised, and lives at least as long as those after it.
class Draft {
public:
  /// Unlike the operands of `+`, a list's parts are evaluated in a fixed order.
  using Parts = std::initializer_list<std::string>;

  explicit Draft(std::uint64_t seed);
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;

  [[nodiscard]] bool has(Feature feature) const { return program.features.contains(feature); }

  void line(Parts parts);
  /// A line that opens a scope.
  void open(Parts parts);
  void close(const std::string& rest = "");
  /// Opens a function, and gives its prototype. It is static unless another file is to call it.
  std::string openFunction(Parts parts);
  std::string fresh(const std::string& stem) { return stem + std::to_string(names_++); }
  std::string number(std::uint64_t limit) { return std::to_string(dice.scale(limit)); }
  std::string valueFor(const CType& type);
  /// Declares an `int` from 0 to below a power of two, which nothing will assign.
  std::string index(unsigned length);

  /// Brings an object into scope.
  Object add(Object object);
  /// Brings a struct into scope, with its members.
  void add(const Instance& instance);
  /// Declares a variable.
  Object define(const CType& type, const std::string& value);
  std::string initialiser(const Record& record, bool isConstant);

  // Each of these gives something in scope that may be written through a pointer. It declares one
  // if there is none.
  Object scalar(const CType& type);
  Object array(const CType& type);
  Object anyArray();
  /// A scalar or an array.
  Object plainBytes();
  Instance instance(const Record& record);

  /// Assigns or updates a scalar.
  void assign(const Object& target);
  /// Watches a scalar, or an element of an array.
  void probe(const Object& object);
  /// Watches some member.
  void probe(const Instance& instance);
  /// Watches anything in scope.
  void probe();

  engines::Dice dice;
  Style style;
  Expressions expressions;
  RandomProgram program;
  /// The file that is being written.
  std::size_t file = 0;
  /// The type of most that pointers point at, so that they have a choice.
  CType cell;
  Record inner;
  Record outer;
  std::vector<Instance> instances;
  std::vector<Function> functions;
  /// The enclosing loops that `break` can leave.
  int loops = 0;
  /// How many more statements of its features the program may get by chance.
  int spareFeatures = 2;

private:
  std::optional<Object> find(const std::function<bool(const Object&)>& suits);
  Object defineArray(const CType& type);

  /// For each open brace, how many objects and instances were in scope before it.
  std::vector<std::pair<std::size_t, std::size_t>> scopes_;
  int names_ = 0;
};

std::string join(Draft::Parts parts);

} // namespace invgen::differential
