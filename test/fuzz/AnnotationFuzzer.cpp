#include "frontend/acsl/Annotations.h"
#include "frontend/acsl/Paper.h"
#include "frontend/syntax/Fold.h"

namespace {

using namespace invgen;
using namespace invgen::frontend;
using Kind = CType::Kind;

/// As if the file began `typedef int T; enum { E = 3 }; int g;` and the annotation stood in
/// `int f(int n, double x, int *p) { int a[4]; struct s { int n; int a[4]; struct s *p; } s;`.
class FixedScope : public acsl::Scope {
public:
  FixedScope() {
    record_.fields = {{"n", 0, &int_}, {"a", 4, &array_}, {"p", 24, &link_}};
    using enum Declaration::Storage;
    for (const Declaration& variable : std::vector<Declaration>{{"g", &int_, Global},
                                                                {"n", &int_, Parameter},
                                                                {"x", &double_, Parameter},
                                                                {"p", &pointer_, Parameter},
                                                                {"a", &array_, Local},
                                                                {"s", &record_, Local}})
      variables_[variable.name] = variable;
  }

  Meaning lookUp(const std::string& name, bool /*globalOnly*/) override {
    if (const auto found = variables_.find(name); found != variables_.end())
      return &found->second;
    return name == "E" ? Meaning(Rational(3)) : name == "T" ? Meaning(&int_) : Meaning();
  }

  const Label* labelNamed(const std::string& /*name*/) override { return nullptr; }

  const CType* typeNamed(const std::vector<std::string>& words) override {
    const std::map<std::string, const CType*> types = {{"int", &int_},
                                                       {"T", &int_},
                                                       {"double", &double_},
                                                       {"s", &record_},
                                                       {"void", &CType::none()}};
    return types.contains(words.back()) ? types.at(words.back()) : nullptr;
  }

private:
  CType int_{Kind::Number, Type::signedInt(32), 4};
  CType double_{.kind = Kind::Number, .scalar = Type::floating(64), .size = 8, .isFloating = true};
  CType pointer_{Kind::Pointer, addressType(), 8, &int_};
  CType array_{Kind::Array, {}, 16, &int_, 4};
  CType record_{Kind::Struct, {}, 32};
  CType link_{Kind::Pointer, addressType(), 8, &record_};
  std::map<std::string, Declaration> variables_;
};

std::optional<acsl::Macro> macro(const std::string& name) {
  static const std::map<std::string, acsl::Macro> macros = {
      {"N", {{}, false, "(4 + N)"}},
      {"D", {{{"x"}}, false, "((x) + (x))"}},
      {"G", {{{"a", "b"}}, false, "a ## b D"}},
      {"V", {{{"__VA_ARGS__"}}, true, "G(__VA_ARGS__"}}};
  return macros.contains(name) ? std::optional(macros.at(name)) : std::nullopt;
}

} // namespace

/// Any comment gives clauses or an error, wherever it stands.
// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer calls it by this name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  TranslationUnit unit;
  const SourceFile& file =
      unit.files.emplace_back("fuzz.c", "/*" + std::string(data, data + size) + "*/");
  const Extent whole{&file, 0, static_cast<std::uint32_t>(file.text().size())};
  static_cast<void>(acsl::nearMiss(file.text()));
  FixedScope scope;
  acsl::Annotations annotations(unit, scope, size % 2 == 0);
  Function function{.result = scope.typeNamed({"int"})};
  try {
    std::vector<acsl::Comment> comments;
    if (acsl::isAcsl(file.text()))
      comments = {{acsl::Style::Acsl, acsl::expandMacros(acsl::lexComment(whole), macro), whole}};
    else
      for (const acsl::PaperClause& clause : acsl::paperClauses(whole, macro))
        if (!clause.tokens.empty())
          comments.push_back({acsl::Style::Paper, clause.tokens, clause.extent});
    annotations.readGlobal(comments, &function);
    annotations.readLoop(comments);
    for (const Node& statement : annotations.readStatements(comments, true)) {
      constantValue(*statement.clause->condition);
      static_cast<void>(statement.extent.text());
    }
  } catch (const InputError&) {
    return 0;
  }
  return 0;
}
