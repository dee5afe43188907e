#pragma once

#include "frontend/clang/Import.h"

#include <clang/AST/ASTContext.h>
#include <clang/AST/Expr.h>

namespace invgen::frontend {

/// Copies Clang's tree into a TranslationUnit. It also resolves C's names for annotations.
class Importer : acsl::Scope {
public:
  Importer(clang::ASTContext& context, Sources& sources, TranslationUnit& unit,
           const Options& options);

  void run();

private:
  /// Counts one level of nesting for as long as it lives.
  class Nesting {
  public:
    Nesting(Importer& importer, const clang::Stmt& statement);
    ~Nesting() { --*depth_; }

  private:
    unsigned* depth_;
  };

  /// Ends the scope of the names that are declared while it lives.
  class BlockScope {
  public:
    explicit BlockScope(Importer& importer)
        : importer_(&importer), names_(importer.names_.size()), innermost_(importer.innermost_) {}
    ~BlockScope() {
      importer_->names_.resize(names_);
      importer_->innermost_ = innermost_;
    }

  private:
    Importer* importer_;
    std::size_t names_;
    const Declaration* innermost_;
  };

  // ImportDeclarations.cpp
  Meaning lookUp(const std::string& name, bool globalOnly) override;
  const clang::NamedDecl* find(const std::string& name, bool isTag, bool globalOnly);
  void addNames(const clang::Decl& declaration, std::vector<const clang::NamedDecl*>& names);
  Declaration& variable(const clang::VarDecl& declaration);
  /// The object of a literal, or a hidden local.
  Declaration& unnamed(const CType& type, Declaration::Storage storage, const Extent& extent);
  Function& function(const clang::FunctionDecl& declaration);
  void listOwnNames();
  void readContract(const clang::FunctionDecl& declaration);
  void define(const clang::FunctionDecl& definition);
  void linkLabels();

  // ImportTypes.cpp
  const CType* typeNamed(const std::vector<std::string>& words) override;
  const CType& type(clang::QualType qualified);
  const CType& typeOfObject(const clang::VarDecl& variable, bool isDefined);
  void describe(CType& result, clang::QualType canonical);
  void describeFields(CType& result, const clang::RecordDecl& record, clang::Qualifiers qualifiers);
  void noteUnion(const clang::RecordDecl& record);
  [[nodiscard]] bool isWideBitField(const clang::FieldDecl& field) const;

  // ImportLocals.cpp
  /// Whether it has a side effect or a call.
  [[nodiscard]] bool mayAct(const clang::Expr& source) const;
  /// An Unsupported node if writing a type may act, and otherwise null.
  const Node* effectsOfType(clang::QualType written);
  void declareLocal(const clang::Decl& declaration, std::vector<const Node*>& statements);
  void declareLengths(clang::QualType declared, std::vector<const Node*>& statements);
  const Node* declare(Declaration& local);
  std::vector<Initialiser> initialisers(const clang::Expr& value, const CType& type);
  std::vector<Initialiser> staticInitialisers(const clang::Expr& value, const CType& type);
  void flatten(const clang::Expr& value, const CType& type, std::uint64_t offset,
               std::vector<Initialiser>& result);

  // ImportExpressions.cpp
  /// A function designator gives the function's address.
  const Node* expression(const clang::Expr& source);
  const Node* condition(const clang::Expr& source);
  const Node* lvalue(const clang::Expr& source);
  const Node* addressOf(const clang::Expr& operand, const clang::Expr& source);
  const Node* written(const clang::Expr& target);
  const Node* evaluated(const clang::Expr& source);
  const Node* floating(const clang::FloatingLiteral& source);
  const Node* string(const clang::StringLiteral& source);
  const Node* reference(const clang::DeclRefExpr& source);
  const Node* conversion(const clang::CastExpr& source);
  const Node* unary(const clang::UnaryOperator& source);
  const Node* increment(const clang::UnaryOperator& source);
  const Node* binary(const clang::BinaryOperator& source);
  const Node* test(Op op, std::vector<const Node*> operands, const clang::Expr& source);
  const Node* conditional(const clang::AbstractConditionalOperator& source);
  const Node* subscript(const clang::ArraySubscriptExpr& source);
  const Node* member(const clang::MemberExpr& source);
  const Node* call(const clang::CallExpr& source);
  const Node* compoundLiteral(const clang::CompoundLiteralExpr& source);
  const Node* sizeOf(const clang::UnaryExprOrTypeTraitExpr& source);
  const Node* arithmetic(const clang::Expr& source, Op op, std::vector<const Node*> operands);
  [[nodiscard]] bool comesFromWideBitField(const clang::Expr& source) const;
  /// It keeps the expressions in it, since they may hold properties.
  const Node* unsupported(const clang::Stmt& source, const std::string& what);
  const Node* unsupported(const clang::Stmt& source, const std::string& what,
                          std::vector<const Node*> operands);
  /// Adds a node with the place of `source`, and its type if that is an expression.
  const Node* add(const clang::Stmt& source, Node node);

  // ImportIntrinsics.cpp
  class AssemblyReader;
  const Function& builtIn(const std::string& name, const CType& result);
  const Node* atomic(const clang::AtomicExpr& source);
  const Node* assembly(const clang::GCCAsmStmt& source);

  // ImportStatements.cpp
  using Comments = std::vector<acsl::Comment>;
  /// Appends a statement after its annotations and labels. `earlier` stood before those labels.
  void addStatement(const clang::Stmt& source, bool inBlock, std::vector<const Node*>& items,
                    Comments earlier = {});
  Comments addAnnotations(clang::SourceLocation before, bool beforeLoop, bool inBlock,
                          std::vector<const Node*>& items);
  const Node* statement(const clang::Stmt& source);
  /// The statement under an `if` or a loop, which begins after `previous`.
  const Node* nested(const clang::Stmt* source, clang::SourceLocation previous);
  const Node* block(const clang::CompoundStmt& source, const CType& type);
  const Node* loop(const clang::Stmt& source, const Comments& comments);
  const Node* marker(const clang::Stmt& source, bool inBlock);
  const Node* jump(const clang::GotoStmt& source);
  const Node* sequence(std::vector<const Node*> items);
  Label& label(const void* key);
  const Label* labelNamed(const std::string& name) override;

  clang::ASTContext* context_;
  Sources* sources_;
  TranslationUnit* unit_;
  const Options* options_;
  acsl::Annotations annotations_;

  std::map<const void*, const CType*> types_;
  std::map<const clang::Decl*, Declaration*> variables_;
  std::map<const clang::Decl*, Function*> functions_;
  std::map<const void*, Label*> labels_;
  /// The hidden locals that hold array lengths, and the left operands of `?:`.
  std::map<const clang::Expr*, const Declaration*> hidden_;
  /// The initialisers that may act.
  std::set<const clang::Expr*> acting_;
  /// For CType::isOverlaid.
  std::set<const clang::Decl*> overlaid_;
  bool hasWideBitField_ = false;
  /// Arm's PRIMASK, once inline assembly has used it.
  const Declaration* interruptMask_ = nullptr;
  /// Definitions in standard headers that the file uses.
  std::vector<const clang::FunctionDecl*> pending_;
  /// By name, and whether that is the tag of a struct, union or enum.
  std::map<std::pair<std::string, bool>, const clang::NamedDecl*> globals_;

  const Function* function_ = nullptr;
  std::vector<const clang::NamedDecl*> names_;
  const Declaration* innermost_ = nullptr;
  /// The labels of the function so far, and the LoopEntry of the nearest loop.
  std::map<std::string, const Label*> earlierLabels_;
  const Label* loopEntry_ = nullptr;
  unsigned depth_ = 0;
};

Rational toRational(const llvm::APSInt& value);

} // namespace invgen::frontend
