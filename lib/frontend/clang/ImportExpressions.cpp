#include "frontend/clang/Importer.h"
#include "frontend/syntax/Literal.h"

namespace invgen::frontend {

using llvm::cast;
using llvm::dyn_cast;
using Kind = Node::Kind;
using Storage = Declaration::Storage;

namespace {

/// The characters of longer string literals are not modelled.
constexpr unsigned longestString = 128;

Op operationOf(clang::BinaryOperatorKind kind) {
  static const std::map<clang::BinaryOperatorKind, Op> operations = {
      {clang::BO_Add, Op::Add},        {clang::BO_Sub, Op::Subtract},
      {clang::BO_Mul, Op::Multiply},   {clang::BO_Div, Op::Divide},
      {clang::BO_Rem, Op::Remainder},  {clang::BO_Shl, Op::ShiftLeft},
      {clang::BO_Shr, Op::ShiftRight}, {clang::BO_And, Op::BitAnd},
      {clang::BO_Or, Op::BitOr},       {clang::BO_Xor, Op::BitXor},
      {clang::BO_LT, Op::Less},        {clang::BO_GT, Op::Less},
      {clang::BO_LE, Op::LessEqual},   {clang::BO_GE, Op::LessEqual},
      {clang::BO_EQ, Op::Equal},       {clang::BO_NE, Op::NotEqual},
      {clang::BO_LAnd, Op::And},       {clang::BO_LOr, Op::Or}};
  return operations.at(kind);
}

/// The importer made every declaration, and so may change it.
Declaration* mutableRootOf(const Node& lvalue) { return const_cast<Declaration*>(rootOf(lvalue)); }

void forgetCharacters(const Node& stringAddress) {
  Declaration& object = *mutableRootOf(stringAddress.child(0));
  object.isLibrary = true;
  object.initialisers.reset();
}

} // namespace

Rational toRational(const llvm::APSInt& value) {
  llvm::SmallString<24> digits;
  value.toString(digits);
  return *Rational::parse(digits.str());
}

const Node* Importer::add(const clang::Stmt& source, Node node) {
  if (const auto* typed = dyn_cast<clang::Expr>(&source); typed && node.type == &CType::none())
    node.type = typed->getType()->isFunctionType()
                    ? &type(context_->getPointerType(typed->getType()))
                    : &type(typed->getType());
  node.extent = sources_->extent(source.getSourceRange());
  node.tokens = sources_->tokens(source.getSourceRange());
  node.scope = innermost_;
  return unit_->add(std::move(node));
}

const Node* Importer::unsupported(const clang::Stmt& source, const std::string& what) {
  std::vector<const Node*> operands;
  for (const clang::Stmt* child : source.children())
    if (const auto* operand = llvm::dyn_cast_or_null<clang::Expr>(child))
      operands.push_back(expression(*operand));
  return unsupported(source, what, std::move(operands));
}

const Node* Importer::unsupported(const clang::Stmt& source, const std::string& what,
                                  std::vector<const Node*> operands) {
  return add(source, {.kind = Kind::Unsupported, .children = std::move(operands), .name = what});
}

const Node* Importer::expression(const clang::Expr& original) {
  const clang::Expr& source = *original.IgnoreParens();
  const Nesting nesting(*this, source);
  using clang::Stmt;
  switch (source.getStmtClass()) {
  case Stmt::FloatingLiteralClass:
    return floating(cast<clang::FloatingLiteral>(source));
  case Stmt::StringLiteralClass:
    return string(cast<clang::StringLiteral>(source));
  case Stmt::PredefinedExprClass:
    return string(*cast<clang::PredefinedExpr>(source).getFunctionName());
  case Stmt::DeclRefExprClass:
    return reference(cast<clang::DeclRefExpr>(source));
  case Stmt::ImplicitCastExprClass:
  case Stmt::CStyleCastExprClass:
    return conversion(cast<clang::CastExpr>(source));
  case Stmt::UnaryOperatorClass:
    return unary(cast<clang::UnaryOperator>(source));
  case Stmt::BinaryOperatorClass:
  case Stmt::CompoundAssignOperatorClass:
    return binary(cast<clang::BinaryOperator>(source));
  case Stmt::ConditionalOperatorClass:
  case Stmt::BinaryConditionalOperatorClass:
    return conditional(cast<clang::AbstractConditionalOperator>(source));
  case Stmt::ArraySubscriptExprClass:
    return subscript(cast<clang::ArraySubscriptExpr>(source));
  case Stmt::MemberExprClass:
    return member(cast<clang::MemberExpr>(source));
  case Stmt::CallExprClass:
    return call(cast<clang::CallExpr>(source));
  case Stmt::AtomicExprClass:
    return atomic(cast<clang::AtomicExpr>(source));
  case Stmt::CompoundLiteralExprClass:
    return compoundLiteral(cast<clang::CompoundLiteralExpr>(source));
  case Stmt::UnaryExprOrTypeTraitExprClass:
    return sizeOf(cast<clang::UnaryExprOrTypeTraitExpr>(source));
  case Stmt::ConstantExprClass:
    return expression(*cast<clang::ConstantExpr>(source).getSubExpr());
  case Stmt::StmtExprClass:
    return block(*cast<clang::StmtExpr>(source).getSubStmt(), type(source.getType()));
  case Stmt::VAArgExprClass:
    if (mayAct(*cast<clang::VAArgExpr>(source).getSubExpr()) ||
        source.getType()->isVariablyModifiedType())
      return unsupported(source, "this variable argument");
    return add(source, {.kind = Kind::Arbitrary, .name = "a variable argument"});
  case Stmt::EmbedExprClass:
    return unsupported(source, "#embed of anything but characters", {});
  case Stmt::CXXNullPtrLiteralExprClass:
    return unit_->cast(unit_->pointerTo(CType::none()), unit_->constant(CType::integer(), 0, {}));
  default:
    break;
  }
  if (const auto held = hidden_.find(&source);
      held != hidden_.end() && llvm::isa<clang::OpaqueValueExpr>(source))
    return add(source,
               {.kind = Kind::Read,
                .children = {add(source, {.kind = Kind::Variable, .declaration = held->second})}});
  if (const Node* constant = evaluated(source))
    return constant;
  if (llvm::isa<clang::IntegerLiteral, clang::ImaginaryLiteral>(source))
    return add(source, {.kind = Kind::Arbitrary, .name = "a literal of a wide or complex type"});
  return unsupported(source, "an expression of the kind " + std::string(source.getStmtClassName()));
}

/// The value of a number that Clang can compute, or else null.
const Node* Importer::evaluated(const clang::Expr& source) {
  const CType& result = type(source.getType());
  clang::Expr::EvalResult value;
  if (!result.isNumber() || source.isValueDependent() ||
      !source.EvaluateAsRValue(value, *context_) || value.HasSideEffects ||
      value.HasUndefinedBehavior)
    return nullptr;
  if (value.Val.isInt())
    return add(source, {.kind = Kind::Constant, .value = toRational(value.Val.getInt())});
  if (!value.Val.isFloat())
    return nullptr;
  llvm::APFloat number = value.Val.getFloat();
  if (number.isSignaling())
    return add(source, {.kind = Kind::Arbitrary, .name = "a signalling NaN"});
  bool inexact = false;
  number.convert(llvm::APFloat::IEEEdouble(), llvm::APFloat::rmNearestTiesToEven, &inexact);
  if (!number.isFinite() && options_->realFloats)
    return add(source, {.kind = Kind::Arbitrary, .name = "an infinity or NaN among the reals"});
  if (number.isNaN())
    return add(source, {.kind = Kind::Constant, .op = Op::NotANumber});
  const Rational size =
      number.isInfinity() ? infinityAsReal() : Rational::fromDouble(number.convertToDouble()).abs();
  const Node* magnitude = add(source, {.kind = Kind::Constant, .value = size});
  return number.isNegative()
             ? add(source, {.kind = Kind::Operation, .children = {magnitude}, .op = Op::Negate})
             : magnitude;
}

const Node* Importer::floating(const clang::FloatingLiteral& source) {
  if (options_->realFloats)
    if (const auto literal = parseLiteral(sources_->spelling(source.getLocation())))
      return add(source, {.kind = Kind::Constant, .value = literal->value});
  const Node* constant = evaluated(source);
  return constant != nullptr ? constant
                             : add(source, {.kind = Kind::Arbitrary, .name = "a 'long double'"});
}

const Node* Importer::string(const clang::StringLiteral& source) {
  const CType& array = type(source.getType().withConst());
  Declaration& object = unnamed(array, Storage::Global, sources_->extent(source.getSourceRange()));
  object.isLibrary = source.getLength() > longestString;
  if (!object.isLibrary)
    object.initialisers = initialisers(source, array);
  return add(source, {.kind = Kind::Variable,
                      .type = &array,
                      .name = source.getCharByteWidth() == 1 ? source.getString().str() : "",
                      .declaration = &object});
}

const Node* Importer::reference(const clang::DeclRefExpr& source) {
  if (const auto* named = dyn_cast<clang::VarDecl>(source.getDecl()))
    return add(source, {.kind = Kind::Variable, .declaration = &variable(*named)});
  if (const auto* named = dyn_cast<clang::FunctionDecl>(source.getDecl())) {
    Function& target = function(*named);
    target.isAddressTaken = true;
    return add(source, {.kind = Kind::FunctionAddress, .function = &target});
  }
  const Node* enumerator = evaluated(source);
  return enumerator != nullptr ? enumerator : unsupported(source, "this name");
}

const Node* Importer::condition(const clang::Expr& source) {
  return unit_->cast(CType::boolean(), expression(source));
}

const Node* Importer::lvalue(const clang::Expr& source) {
  const Node* value = expression(source);
  if (value->isLvalue())
    return value;
  Declaration& object = unnamed(*value->type, Storage::Local, value->extent);
  object.initialisers = {{0, value->type, value}};
  return add(source, {.kind = Kind::Temporary, .declaration = &object});
}

const Node* Importer::addressOf(const clang::Expr& operand, const clang::Expr& source) {
  const Node* target = lvalue(operand);
  if (Declaration* root = mutableRootOf(*target))
    root->isAddressTaken = true;
  return add(source, {.kind = Kind::AddressOf, .children = {target}});
}

const Node* Importer::written(const clang::Expr& target) {
  const Node* result = lvalue(target);
  if (Declaration* root = mutableRootOf(*result))
    root->isModified = true;
  return result;
}

const Node* Importer::conversion(const clang::CastExpr& source) {
  const clang::Expr& operand = *source.getSubExpr();
  switch (source.getCastKind()) {
  case clang::CK_LValueToRValue:
    return add(source, {.kind = Kind::Read, .children = {lvalue(operand)}});
  case clang::CK_ArrayToPointerDecay:
    return addressOf(operand, source);
  case clang::CK_FunctionToPointerDecay:
  case clang::CK_BuiltinFnToFnPtr:
    return expression(operand);
  default:
    break;
  }
  if (source.getType()->isVariablyModifiedType() && llvm::isa<clang::CStyleCastExpr>(source))
    return unsupported(source, "a cast to a type of variable size");
  // <float.h> may spell a double as a long double that is cast.
  if (operand.getType()->isRealFloatingType() && !type(operand.getType()).isNumber())
    if (const Node* constant = evaluated(source))
      return constant;
  const Node* value = expression(operand);
  if (value->isLvalue() && source.isLValue())
    return value;
  return add(source, {.kind = Kind::Cast, .children = {value}});
}

/// C's tests give an int.
const Node* Importer::test(Op op, std::vector<const Node*> operands, const clang::Expr& source) {
  if (!source.getType()->isIntegerType())
    return unsupported(source, "a comparison of vectors", std::move(operands));
  const Node* result = add(source, {.kind = Kind::Operation,
                                    .type = &CType::boolean(),
                                    .children = std::move(operands),
                                    .op = op});
  return unit_->cast(type(source.getType()), result);
}

const Node* Importer::increment(const clang::UnaryOperator& source) {
  clang::QualType wide = source.getSubExpr()->getType().getAtomicUnqualifiedType();
  if (context_->isPromotableIntegerType(wide))
    wide = context_->getPromotedIntegerType(wide);
  const CType& computed = type(wide);
  const Node* one = unit_->constant(computed.isNumber() ? computed : CType::integer(), 1, {});
  return add(source, {.kind = source.isPostfix() ? Kind::PostUpdate : Kind::Update,
                      .children = {written(*source.getSubExpr()), one},
                      .op = source.isIncrementOp() ? Op::Add : Op::Subtract,
                      .operandType = &computed});
}

const Node* Importer::unary(const clang::UnaryOperator& source) {
  const clang::Expr& operand = *source.getSubExpr();
  if (source.isIncrementDecrementOp())
    return increment(source);
  if (source.getType()->isFunctionType() || operand.getType()->isFunctionType())
    return expression(operand);
  switch (source.getOpcode()) {
  case clang::UO_AddrOf:
    return addressOf(operand, source);
  case clang::UO_Deref:
    return add(source, {.kind = Kind::Dereference, .children = {expression(operand)}});
  case clang::UO_Plus:
    return expression(operand);
  case clang::UO_Minus:
  case clang::UO_Not:
    return arithmetic(source, source.getOpcode() == clang::UO_Not ? Op::BitNot : Op::Negate,
                      {expression(operand)});
  case clang::UO_LNot:
    return test(Op::Not, {condition(operand)}, source);
  default:
    return unsupported(source, "a part of a complex number");
  }
}

const Node* Importer::binary(const clang::BinaryOperator& source) {
  const clang::Expr& left = *source.getLHS();
  const clang::Expr& right = *source.getRHS();
  const clang::BinaryOperatorKind kind = source.getOpcode();
  if (const auto* update = dyn_cast<clang::CompoundAssignOperator>(&source))
    return add(source, {.kind = Kind::Update,
                        .children = {written(left), expression(right)},
                        .op = operationOf(clang::BinaryOperator::getOpForCompoundAssignment(kind)),
                        .operandType = &type(update->getComputationResultType())});
  if (kind == clang::BO_Assign)
    return add(source, {.kind = Kind::Assign, .children = {written(left), expression(right)}});
  if (source.isLogicalOp())
    return test(operationOf(kind), {condition(left), condition(right)}, source);
  std::vector<const Node*> operands{expression(left), expression(right)};
  if (kind == clang::BO_Comma)
    return add(source, {.kind = Kind::Sequence, .children = operands});
  if (kind == clang::BO_GT || kind == clang::BO_GE ||
      (kind == clang::BO_Add && operands[1]->type->isPointer()))
    std::swap(operands[0], operands[1]);
  if (source.isComparisonOp())
    return test(operationOf(kind), operands, source);
  if (!operands[0]->type->isPointer())
    return arithmetic(source, operationOf(kind), operands);
  return add(source, {.kind = operands[1]->type->isPointer() ? Kind::Distance : Kind::Advance,
                      .children = operands,
                      .op = operationOf(kind)});
}

bool Importer::comesFromWideBitField(const clang::Expr& source) const {
  const clang::Expr& inner = *source.IgnoreParenImpCasts();
  if (const clang::FieldDecl* field = inner.getSourceBitField())
    return isWideBitField(*field);
  return llvm::isa<clang::BinaryOperator, clang::UnaryOperator, clang::ConditionalOperator>(
             inner) &&
         llvm::any_of(inner.children(), [&](const clang::Stmt* operand) {
           return comesFromWideBitField(*cast<clang::Expr>(operand));
         });
}

const Node* Importer::arithmetic(const clang::Expr& source, Op op,
                                 std::vector<const Node*> operands) {
  const bool mayWrap = op <= Op::Multiply || op == Op::ShiftLeft || op == Op::BitNot;
  if (hasWideBitField_ && mayWrap && comesFromWideBitField(source))
    return unsupported(source, "arithmetic on a bit-field that is wider than an int",
                       std::move(operands));
  return add(source, {.kind = Kind::Operation, .children = std::move(operands), .op = op});
}

const Node* Importer::conditional(const clang::AbstractConditionalOperator& source) {
  const BlockScope scope(*this);
  const Node* shared = nullptr;
  if (const auto* gnu = dyn_cast<clang::BinaryConditionalOperator>(&source)) {
    const Node* value = expression(*gnu->getCommon());
    Declaration& held = unnamed(*value->type, Storage::Local, value->extent);
    held.initialisers = {{0, value->type, value}};
    hidden_[gnu->getOpaqueValue()] = &held;
    shared = declare(held);
  }
  const Node* choice =
      add(source, {.kind = Kind::Operation,
                   .children = {condition(*source.getCond()), expression(*source.getTrueExpr()),
                                expression(*source.getFalseExpr())},
                   .op = Op::Select});
  return shared != nullptr ? add(source, {.kind = Kind::Sequence, .children = {shared, choice}})
                           : choice;
}

const Node* Importer::subscript(const clang::ArraySubscriptExpr& source) {
  const auto* decay = dyn_cast<clang::ImplicitCastExpr>(source.getBase()->IgnoreParens());
  if (decay != nullptr && decay->getCastKind() == clang::CK_ArrayToPointerDecay)
    return add(source, {.kind = Kind::Element,
                        .children = {lvalue(*decay->getSubExpr()), expression(*source.getIdx())}});
  const Node* base = expression(*source.getBase());
  if (!base->type->isPointer())
    return unsupported(source, "an element of a vector", {base, expression(*source.getIdx())});
  const Node* address = unit_->add({.kind = Kind::Advance,
                                    .type = base->type,
                                    .children = {base, expression(*source.getIdx())},
                                    .op = Op::Add,
                                    .extent = sources_->extent(source.getSourceRange())});
  return add(source, {.kind = Kind::Dereference, .children = {address}});
}

const Node* Importer::member(const clang::MemberExpr& source) {
  const Node* base = source.isArrow() ? expression(*source.getBase()) : lvalue(*source.getBase());
  if (source.isArrow() && base->type->isPointer())
    base =
        add(source, {.kind = Kind::Dereference, .type = base->type->element, .children = {base}});
  const auto* declared = dyn_cast<clang::FieldDecl>(source.getMemberDecl());
  if (declared == nullptr || declared->getFieldIndex() >= base->type->fields.size())
    return unsupported(source, "this member", {base});
  const Field& field = base->type->fields[declared->getFieldIndex()];
  const Node* result = add(source, {.kind = Kind::Member,
                                    .type = field.type,
                                    .children = {base},
                                    .name = field.name,
                                    .offset = field.offset});
  // The member of a value, as in `f().x`, is a value that Clang does not convert.
  const bool isRead = !source.isLValue() && !field.type->isArray();
  return isRead ? add(source, {.kind = Kind::Read, .children = {result}}) : result;
}

const Node* Importer::call(const clang::CallExpr& source) {
  const clang::FunctionDecl* callee = source.getDirectCallee();
  Node result{.kind = Kind::Call, .function = callee != nullptr ? &function(*callee) : nullptr};
  const bool isBuiltin = callee != nullptr && callee->getName().starts_with("__builtin_");
  // What an optimiser finds out, these may or may not tell.
  if (isBuiltin && (callee->getName().ends_with("object_size") ||
                    (callee->getName() == "__builtin_constant_p" &&
                     !source.getArg(0)->isIntegerConstantExpr(*context_))))
    return add(source, {.kind = Kind::Arbitrary, .name = "what the optimiser knows"});
  if (isBuiltin && result.function->role == Function::Role::Ordinary)
    if (const Node* constant = evaluated(source))
      return constant;
  // A file may have thousands of messages, whose characters would only weigh the program down.
  const bool takesMessages = callee != nullptr && (callee->isVariadic() || !callee->hasBody()) &&
                             !callee->getName().contains("mem");
  for (const clang::Expr* argument : source.arguments()) {
    result.children.push_back(expression(*argument));
    if (takesMessages && llvm::isa<clang::StringLiteral>(argument->IgnoreParenImpCasts()))
      forgetCharacters(withoutCasts(*result.children.back()));
  }
  if (callee == nullptr)
    result.children.push_back(expression(*source.getCallee()));
  return add(source, std::move(result));
}

const Node* Importer::compoundLiteral(const clang::CompoundLiteralExpr& source) {
  if (source.getType()->isVariablyModifiedType())
    return unsupported(source, "a literal of a type of variable size");
  const bool isStatic = source.isFileScope();
  Declaration& object = unnamed(type(source.getType()), isStatic ? Storage::Global : Storage::Local,
                                sources_->extent(source.getSourceRange()));
  object.initialisers = isStatic ? staticInitialisers(*source.getInitializer(), *object.type)
                                 : initialisers(*source.getInitializer(), *object.type);
  return add(source, {.kind = isStatic ? Kind::Variable : Kind::Temporary, .declaration = &object});
}

const Node* Importer::sizeOf(const clang::UnaryExprOrTypeTraitExpr& source) {
  if (const Node* constant = evaluated(source))
    return constant;
  if (source.isArgumentType() || mayAct(*source.getArgumentExpr()))
    return unsupported(source, "the size of a variable-length type");
  return add(source, {.kind = Kind::SizeOf, .operandType = &type(source.getTypeOfArgument())});
}

} // namespace invgen::frontend
