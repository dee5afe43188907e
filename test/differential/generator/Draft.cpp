#include "Draft.h"

namespace invgen::differential {

std::string join(Draft::Parts parts) {
  std::string text;
  for (const std::string& part : parts)
    text += part;
  return text;
}

Draft::Draft(std::uint64_t seed)
    : dice(seed), style{dice.oneIn(3), dice.oneIn(2), dice.oneIn(2)}, expressions(dice, style),
      program{.seed = seed}, cell(expressions.type()) {}

void Draft::line(Parts parts) {
  program.files[file].push_back({std::string(2 * scopes_.size(), ' ') + join(parts)});
}

void Draft::open(Parts parts) {
  line({join(parts), " {"});
  scopes_.emplace_back(expressions.scope.size(), instances.size());
}

void Draft::close(const std::string& rest) {
  expressions.scope.resize(scopes_.back().first);
  instances.resize(scopes_.back().second);
  scopes_.pop_back();
  line({"}", rest});
}

std::string Draft::openFunction(Parts parts) {
  open({file == 0 ? "static " : "", join(parts)});
  return file == 0 ? "" : join(parts) + ";";
}

std::string Draft::valueFor(const CType& type) {
  // Shallow where the subject is memory: deep expressions overflow, and defeat the provers.
  const int depth = program.features.empty() ? 2 : 1;
  return expressions.value(type.isFloat != (style.floats && dice.oneIn(12)), depth);
}

std::string Draft::index(unsigned length) {
  const std::string name = fresh("k");
  line({"int ", name, " = ",
        dice.oneIn(2) ? "__VERIFIER_nondet_uchar()" : expressions.value(false, 0), " & ",
        std::to_string(length - 1), ";"});
  return name;
}

Object Draft::add(Object object) { return expressions.scope.emplace_back(std::move(object)); }

void Draft::add(const Instance& instance) {
  instances.push_back(instance);
  const bool isPointee = instance.text.starts_with("(*") && instance.text.ends_with(')');
  const std::string owner =
      isPointee ? instance.text.substr(2, instance.text.size() - 3) + "->" : instance.text + ".";
  for (const Field& field : instance.record->fields) {
    if (field.record == nullptr)
      add({owner + field.name, field.type, true, field.length, field.bits == 0});
    else if (field.length == 0)
      add(Instance{owner + field.name, field.record});
    else
      add(Instance{join({owner, field.name, "[", std::to_string(dice.below(field.length)), "]"}),
                   field.record});
  }
}

Object Draft::define(const CType& type, const std::string& value) {
  const std::string name = fresh("v");
  line({type.name, " ", name, " = ", value, ";"});
  return add({name, type});
}

std::string Draft::initialiser(const Record& record, bool isConstant) {
  std::string text;
  bool hasSkipped = false;
  for (const Field& field : record.fields) {
    if (!text.empty() && dice.oneIn(4)) {
      hasSkipped = true;
      continue;
    }
    const auto element = [&] {
      if (field.record != nullptr)
        return initialiser(*field.record, isConstant);
      return isConstant || !dice.oneIn(4) ? number(20) : expressions.value(field.type.isFloat, 0);
    };
    text += join({text.empty() ? "" : ", ", hasSkipped ? "." + field.name + " = " : "",
                  field.length == 0 ? element() : join({"{", element(), ", ", element(), "}"})});
  }
  return "{" + text + "}";
}

std::optional<Object> Draft::find(const std::function<bool(const Object&)>& suits) {
  std::vector<const Object*> found;
  for (const Object& object : expressions.scope)
    if (object.writable && object.addressable && suits(object))
      found.push_back(&object);
  return found.empty() ? std::nullopt : std::optional(*dice.pick(found));
}

Object Draft::defineArray(const CType& type) {
  const std::string name = fresh("cells");
  const unsigned length = dice.oneIn(8) ? 512 : 4;
  line({type.name, " ", name, "[", std::to_string(length), "] = {", number(9), ", ",
        expressions.value(type.isFloat, 0), ", ", number(30), "};"});
  return add({name, type, true, length});
}

Object Draft::scalar(const CType& type) {
  const auto found = find([&](const Object& object) { return object.type.name == type.name; });
  return found ? expressions.element(*found) : define(type, number(9));
}

Object Draft::array(const CType& type) {
  const auto found = find(
      [&](const Object& object) { return object.length > 0 && object.type.name == type.name; });
  return found && !dice.oneIn(6) ? *found : defineArray(type);
}

Object Draft::anyArray() {
  const auto found = find([](const Object& object) { return object.length > 0; });
  return found && !dice.oneIn(6) ? *found : defineArray(cell);
}

Object Draft::plainBytes() {
  const auto found = find([](const Object& object) { return object.type.isPlainBytes(); });
  return found && !dice.oneIn(6) ? *found : defineArray({"int", "int"});
}

Instance Draft::instance(const Record& record) {
  std::vector<Instance> found;
  for (const Instance& instance : instances)
    if (instance.record == &record)
      found.push_back(instance);
  if (!found.empty() && !dice.oneIn(6))
    return dice.pick(found);
  const Instance made{fresh("s"), &record};
  line({record.name, " ", made.text, " = ", initialiser(record, false), ";"});
  add(made);
  return made;
}

void Draft::assign(const Object& target) {
  constexpr std::array arithmetic{" = ", " = ", " += ", " += ", " -= "};
  constexpr std::array others{" *= ", " /= ", " %= ", " >>= ", " &= ", " ^= ", " |= "};
  if (dice.oneIn(4))
    line({target.text, dice.oneIn(3) ? "--;" : "++;"});
  else if (!target.type.isFloat && style.allOperators && dice.oneIn(4))
    line({target.text, dice.pick(others), number(7), ";"});
  else
    line({target.text, dice.pick(arithmetic), valueFor(target.type), ";"});
}

void Draft::probe(const Object& object) {
  const int id = static_cast<int>(program.probes.size());
  program.probes.push_back({id, expressions.element(object).text, object.type.isFloat});
  line({});
  program.files[file].back().probe = id;
}

void Draft::probe(const Instance& instance) {
  const Field& field = dice.pick(instance.record->fields);
  const Object member{instance.text + "." + field.name, field.type, true, field.length};
  if (field.record == nullptr)
    probe(member);
  else
    probe(Instance{expressions.element(member).text, field.record});
}

void Draft::probe() {
  const Object object = dice.pick(expressions.scope);
  probe(dice.oneIn(4) ? Object{expressions.value(object.type.isFloat, 1), object.type} : object);
}

} // namespace invgen::differential
