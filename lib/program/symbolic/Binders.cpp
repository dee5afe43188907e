#include "program/symbolic/Binders.h"

#include "program/TermReader.h"

namespace invgen::symbolic {

Value binderValue(Facts& facts, const Store& store, const Expr& binder) {
  if (!binder->type.isIntegral())
    return anyValue(facts, binder->type);
  const Program& program = *facts.locals().program;
  std::map<VariableId, Value> settled;
  TermReader reader({
      .variable = [&](const ExprNode& node) -> TermReader::Number {
        const auto [entry, isNew] = settled.try_emplace(node.id);
        if (isNew && !store[node.id])
          entry->second = anyValue(facts, node.type);
        else if (isNew)
          entry->second = store[node.id]->isSettled() ? *store[node.id] //
                                                      : facts.settle(*store[node.id]);
        return {entry->second.term, entry->second.nan};
      },
      .element =
          [&](BufferId buffer, const Polynomial& index) {
            return facts.path()
                .contentsOf(program.unknown(program.buffers[buffer].element))
                .at(index);
          },
      .function = [&](Type type) { return facts.freshFunction(type); },
  });
  facts.locals().definitions->hasBinders = true;
  if (binder->op != Op::Exists) {
    const Polynomial term = reader.number(binder).term;
    const Var result = facts.fresh(Sort::Integer, binder->type.range());
    facts.define(result, [=] { return equal(result, term); });
    return {result, binder->type.range()};
  }
  const Formula holds = reader.truth(binder);
  const Var flag = facts.fresh(Sort::Integer, {0, 1});
  facts.define(flag, [=] { return equal(flag, terms::choice(holds, 1, 0)); });
  return Value::of(atLeast(flag, 1));
}

} // namespace invgen::symbolic
