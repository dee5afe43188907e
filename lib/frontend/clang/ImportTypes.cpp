#include "frontend/clang/Importer.h"
#include "frontend/syntax/Conventions.h"

#include <clang/AST/Attr.h>
#include <clang/AST/RecordLayout.h>

namespace invgen::frontend {

using llvm::dyn_cast;

namespace {

bool mayAliasAnything(clang::QualType type) {
  for (const auto* alias = type->getAs<clang::TypedefType>(); alias != nullptr;
       alias = alias->desugar()->getAs<clang::TypedefType>())
    if (alias->getDecl()->hasAttr<clang::MayAliasAttr>())
      return true;
  const clang::TagDecl* tag = type->getAsTagDecl();
  return tag != nullptr && tag->hasAttr<clang::MayAliasAttr>();
}

/// Whether an object may go on past the end of its type.
bool endsOpen(const CType& type) {
  return type.isArray() ? type.count == 0
                        : !type.fields.empty() && endsOpen(*type.fields.back().type);
}

} // namespace

const CType* Importer::typeNamed(const std::vector<std::string>& words) {
  const clang::ASTContext& c = *context_;
  const auto count = [&](const char* word) { return llvm::count(words, word); };
  const bool isTag = isOneOf(words[0], "struct union enum");
  if (const auto* named =
          llvm::dyn_cast_or_null<clang::TypeDecl>(find(words[isTag ? 1 : 0], isTag, false)))
    return &type(c.getTypeDeclType(named));
  if (count("void") + count("_Bool") + count("float") > 0)
    return &type(count("void") > 0 ? c.VoidTy : count("float") > 0 ? c.FloatTy : c.BoolTy);
  if (count("double") > 0)
    return &type(count("long") > 0 ? c.LongDoubleTy : c.DoubleTy);
  if (!isOneOf(words[0], "char short int long signed unsigned"))
    return nullptr;
  if (words.size() == 1 && words[0] == "char")
    return &type(c.CharTy);
  const clang::QualType base = count("char") > 0    ? c.SignedCharTy
                               : count("short") > 0 ? c.ShortTy
                               : count("long") > 1  ? c.LongLongTy
                               : count("long") > 0  ? c.LongTy
                                                    : c.IntTy;
  return &type(count("unsigned") > 0 ? c.getCorrespondingUnsignedType(base) : base);
}

const CType& Importer::type(clang::QualType qualified) {
  if (mayAliasAnything(qualified))
    unit_->target.hasStrictAliasing = false;
  const clang::QualType canonical = context_->getCanonicalType(qualified);
  if (const auto known = types_.find(canonical.getAsOpaquePtr()); known != types_.end())
    return *known->second;
  CType& result = unit_->types.emplace_back();
  types_[canonical.getAsOpaquePtr()] = &result;
  result.isConst = canonical.isConstQualified();
  result.isVolatile = canonical.isVolatileQualified();
  result.isRestrict = canonical.isRestrictQualified();
  result.spelling = canonical.getUnqualifiedType().getAsString(context_->getPrintingPolicy());
  if (canonical->isObjectType() && !canonical->isIncompleteType() &&
      !canonical->isPlaceholderType() && !canonical->isDependentType() &&
      canonical->isConstantSizeType())
    result.size = context_->getTypeSizeInChars(canonical).getQuantity();
  describe(result, canonical);
  return result;
}

void Importer::describe(CType& result, clang::QualType canonical) {
  using Kind = CType::Kind;
  const unsigned bits = result.size * 8;
  result.isAtomic = canonical->isAtomicType();
  if (const auto* atomic = canonical->getAs<clang::AtomicType>();
      atomic != nullptr && atomic->getValueType()->isScalarType() &&
      context_->getTypeSize(atomic->getValueType()) == bits)
    canonical = atomic->getValueType();
  result.kind = canonical->isVoidType() ? Kind::Void : Kind::Opaque;
  result.isFloating = canonical->hasFloatingRepresentation();
  if (canonical->isIntegerType() && !canonical->isBitIntType() && bits <= 64) {
    result.kind = Kind::Number;
    result.scalar = canonical->isBooleanType()         ? Type::boolean()
                    : canonical->isSignedIntegerType() ? Type::signedInt(bits)
                                                       : Type::unsignedInt(bits);
  } else if (canonical->isRealFloatingType() &&
             (options_->realFloats || bits == 32 || bits == 64)) {
    result.kind = Kind::Number;
    result.scalar = options_->realFloats ? Type::real() : Type::floating(bits);
  } else if (canonical->isPointerType()) {
    result.kind = Kind::Pointer;
    result.scalar = addressType();
    result.element = &type(canonical->getPointeeType());
  } else if (const clang::ArrayType* array = context_->getAsArrayType(canonical)) {
    result.kind = Kind::Array;
    result.element = &type(array->getElementType());
    if (const auto* fixed = dyn_cast<clang::ConstantArrayType>(array))
      result.count = fixed->getZExtSize();
    if (const auto* variable = dyn_cast<clang::VariableArrayType>(array))
      if (const auto length = hidden_.find(variable->getSizeExpr()); length != hidden_.end())
        result.length = length->second;
  } else if (canonical->isRecordType() && !canonical->isIncompleteType()) {
    result.kind = Kind::Struct;
    result.isUnion = canonical->isUnionType();
    result.isOverlaid = overlaid_.contains(canonical->getAsRecordDecl()->getCanonicalDecl());
    describeFields(result, *canonical->getAsRecordDecl()->getDefinition(),
                   canonical.getQualifiers());
  }
}

void Importer::describeFields(CType& result, const clang::RecordDecl& record,
                              clang::Qualifiers qualifiers) {
  const clang::ASTRecordLayout& layout = context_->getASTRecordLayout(&record);
  for (const clang::FieldDecl* field : record.fields()) {
    const std::uint64_t bit = layout.getFieldOffset(field->getFieldIndex());
    const CType* fieldType = &type(context_->getQualifiedType(field->getType(), qualifiers));
    if (field->isUnnamedBitField()) {
      fieldType = &CType::none();
    } else if (field->isBitField()) {
      CType& narrow = unit_->types.emplace_back(*fieldType);
      narrow.bitWidth = field->getBitWidthValue(*context_);
      narrow.bitOffset = bit % 8;
      hasWideBitField_ |= isWideBitField(*field);
      fieldType = &narrow;
    }
    result.fields.push_back({field->getName().str(), bit / 8, fieldType});
  }
}

/// GCC computes with such a one in its own width, and Clang in that of its type.
bool Importer::isWideBitField(const clang::FieldDecl& field) const {
  const unsigned width = field.getBitWidthValue(*context_);
  return width > context_->getIntWidth(context_->IntTy) &&
         width < context_->getIntWidth(field.getType());
}

/// The structs of one union share their common initial members, however they are reached.
void Importer::noteUnion(const clang::RecordDecl& record) {
  std::vector<const clang::Decl*> members;
  for (const clang::FieldDecl* field : record.fields())
    if (const clang::RecordDecl* member = field->getType()->getAsRecordDecl())
      members.push_back(member->getCanonicalDecl());
  if (record.isUnion() && members.size() > 1)
    overlaid_.insert(members.begin(), members.end());
  for (const clang::Decl* inner : record.decls())
    if (const auto* nested = dyn_cast<clang::RecordDecl>(inner))
      noteUnion(*nested);
}

/// With room for a flexible member, whose size is not known without the definition.
const CType& Importer::typeOfObject(const clang::VarDecl& variable, bool isDefined) {
  const CType& declared = type(variable.getType());
  if (declared.isArray() || !endsOpen(declared) || !variable.hasGlobalStorage())
    return declared;
  CType& whole = unit_->types.emplace_back(declared);
  if (!isDefined)
    whole.size = 0;
  else if (variable.hasInit() && variable.hasFlexibleArrayInit(*context_))
    whole.size += variable.getFlexibleArrayInitChars(*context_).getQuantity();
  return whole;
}

} // namespace invgen::frontend
