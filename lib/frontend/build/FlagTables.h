#pragma once

#include <array>
#include <string_view>

// The flags of GCC and Clang, as patterns for FlagReader::take.

namespace invgen::frontend::flag_tables {

/// Other spellings, and what each stands for.
constexpr auto synonyms = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"--define-macro=", "-D {}"},
    {"--undefine-macro=", "-U {}"},
    {"--include-directory=", "-I {}"},
    {"--include-directory-after=", "-idirafter {}"},
    {"--include-prefix=", "-iprefix {}"},
    {"--include-with-prefix= --include-with-prefix-after=", "-iwithprefix {}"},
    {"--include-with-prefix-before=", "-iwithprefixbefore {}"},
    {"--include=", "-include {}"},
    {"--imacros=", "-imacros {}"},
    {"--no-standard-includes", "-nostdinc"},
    {"--std=", "-std={}"},
    {"--ansi", "-ansi"},
    {"--trigraphs", "-trigraphs"},
    {"--language=", "-x {}"},
    {"--optimize", "-O"},
    {"--optimize=*", "-O{}"},
    {"--machine= --machine-*", "-m{}"},
    {"--specs=", "-specs={}"},
    {"--signed-char", "-fsigned-char"},
    {"--unsigned-char", "-funsigned-char"},
    {"--short-enums", "-fshort-enums"},
    {"--fast-math", "-ffast-math"},
    {"--wrapv", "-fwrapv"},
    {"-target= -triple=", "--target={}"},
    {"-target-cpu=", "-march={}"},
    {"-arch=", "--target={}-apple-macos"},
    {"-relaxed-aliasing", "-fno-strict-aliasing"},
    {"-mfused-madd", "-ffp-contract=fast"},
    {"-mno-fused-madd -ffp-model=strict", "-ffp-contract=off"},
    {"-ffp-model=precise", "-ffp-contract=on"},
    {"-fp-model=precise -fp-model=strict", "-ffp-mode=full"},
});

/// Their value is a path.
constexpr auto paths = std::to_array<std::string_view>(
    {"-I", "-isystem", "-iquote", "-idirafter", "-isysroot", "-iprefix", "-include", "-imacros"});

constexpr std::string_view levels =
    "-O -O0 -O1 -O2 -O3 -O4 -O5 -O6 -O9 -Os -Oz -Og -Ofast -Omax -Omin";

/// Clang takes them as they are.
constexpr std::string_view understood =
    "-mx32 -m16 -mbig-endian -mlittle-endian -EB -EL -mdouble=* -mlong-double-* -malign-double "
    "-mms-bitfields -mno-ms-bitfields -mabi=ilp* -mabi=lp* -mabi=32 -mabi=n32 -mabi=64 "
    "-fsigned-char -funsigned-char -fno-signed-char -fno-unsigned-char -fshort-enums "
    "-fno-short-enums -fshort-wchar -fno-short-wchar -fpack-struct* -fno-pack-struct -fwrapv "
    "-fno-wrapv -fstrict-overflow -fno-strict-overflow -fstrict-aliasing -fno-strict-aliasing "
    "-fms-extensions -fno-ms-extensions -fms-compatibility* -fdeclspec -ffreestanding -fhosted "
    "-fgnu89-inline -fno-gnu89-inline -fcommon -fno-common -fasm -fno-asm -fgnuc-version=* "
    "-fdollars-in-identifiers -fblocks -nostdinc -nostdlibinc -nobuiltininc -undef -pthread "
    "-trigraphs";

/// They change no type, but tell what the processor has, or define a macro.
constexpr std::string_view tentative =
    "-mcpu=* -march=* -mfpu=* -mfloat-abi=* -mabi=* -mmcu=* -mthumb -marm -mcmse -msoft-float "
    "-mhard-float -munaligned-access -mno-unaligned-access -mgeneral-regs-only -mips* -mmicromips "
    "-maltivec -mvsx -msse* -mssse3 -mavx* -mfma* -mxop -mmmx -mbmi* -mf16c -mpopcnt -mlzcnt -maes "
    "-mpclmul -msha -mcrc* -mcx16 -mmovbe -madx -mrdrnd -mrdseed -mxsave* -mno-sse* -mno-avx* "
    "-mno-fma* -mno-mmx -mno-80387 -fPIC -fpic -fPIE -fpie -fno-PIC -fno-pic -fno-PIE -fno-pie "
    "-fstack-protector* -fno-stack-protector -fcf-protection*";

constexpr std::string_view looseningFloats =
    "-funsafe-math-optimizations -fassociative-math -freciprocal-math -fno-signed-zeros "
    "-fapprox-func -fno-honor-nans -fno-honor-infinities -ffp-model=* -ffp-mode=* -fp-model= "
    "-ffp-eval-method=double -ffp-eval-method=extended -fdenormal-fp-math=p* -mdaz-ftz -mrecip* "
    "-mlow-precision-* -menable-no-nans -menable-no-infs -menable-unsafe-fp-math -mreassociate "
    "-cl-fast-relaxed-math";

constexpr std::string_view refused =
    "-mint8 -mshort -mlong64 -mlong32 -mlarge -mlarge-arrays -malign-int -mdouble64 "
    "-m32bit-doubles -m64bit-doubles -m96bit-long-double -m128bit-long-double -mlong-double=* "
    "-mwords-little-endian -mstructure-size-boundary=32 -mstructure-size-boundary=64 -I- "
    "-fsso-struct=* -fexec-charset=* -fwide-exec-charset=* -fplan9-extensions -fcond-mismatch "
    "-traditional* -fwchar-type=* -mprocessor=* --cpu= --core= --silicon_version=";

/// They would pass for harmless ones, or their values would.
constexpr std::string_view doubted = "-gcc-toolchain -mllvm=";
/// The linker's, which bind a name to another definition. A response file may hold one.
constexpr std::string_view rebinding = "--wrap* -wrap* --defsym* -defsym* @*";

/// About diagnostics, outputs, debugging, linking, and the choice of instructions.
constexpr std::string_view harmless =
    "-c -S -E -P -C -v -H -w -W* -g* -p -pg -o+ -pipe -pedantic* -save-temps* -Qunused-arguments "
    "-MF+ -MT+ -MQ+ -MJ+ -M -MM -MD -MMD -MP -MG -Xassembler= -l+ -L+ -T+ -u= -z= -e= -s "
    "-static* -shared* -rdynamic -pie -no-pie -nostdlib -nostartfiles -nodefaultlibs -nostdinc++ "
    "-no-canonical-prefixes -stdlib=* -rtlib=* -dumpbase= -dumpdir= -dumpbase-ext= -emit-llvm "
    "-emit-pch -integrated-as -no-integrated-as -specs=nano.specs -specs=nosys.specs "
    "-specs=rdimon.specs -specs=picolibc.specs -std=c++* -std=gnu++* -G+ -- cc "
    "--param= --coverage --compile --output= --debug* --verbose --pedantic* --warn-* "
    "--extra-warnings --no-warnings --pipe --save-temps --serialize-diagnostics= --gcc-toolchain=* "
    "--write-dependencies --write-user-dependencies -fexec-charset=UTF-8 -fexec-charset=utf-8 "
    "-finput-charset=UTF-8 -finput-charset=utf-8 -ffp-eval-method=source -fdenormal-fp-math=ieee "
    "-fsigned-zeros -fhonor-nans -fhonor-infinities -fno-unsafe-math-optimizations "
    "-fno-associative-math -fno-reciprocal-math -fno-single-precision-constant -fno-openmp "
    "-mfpu=auto -mabi=call0 -mabi=windowed -mstructure-size-boundary=8 -mdfp=* --all-warnings";

/// Harmless after `-f` and `-fno-`. Most are optimisations that keep what C defines.
constexpr std::string_view harmlessFeatures =
    "diagnostics-* color-diagnostics ansi-escape-codes message-length=* max-errors=* error-limit=* "
    "show-* caret-diagnostics analyzer* syntax-only time-report time-trace* dump-* opt-info* "
    "stack-usage callgraph-info* cyclomatic-complexity verbose-asm record-gcc-switches ident "
    "debug-* standalone-debug limit-debug-info var-tracking* eliminate-unused-debug-* "
    "dwarf2-cfi-asm file-prefix-map=* macro-prefix-map=* random-seed=* working-directory "
    "canonical-system-headers pch-* module-mapper=* track-macro-expansion* function-sections "
    "data-sections lto* fat-lto-objects use-linker-plugin use-ld=* whole-program visibility* plt "
    "semantic-interposition addrsig integrated-as ms-volatile tls-model=* omit-frame-pointer "
    "exceptions rtti threadsafe-statics use-cxa-atexit unwind-tables asynchronous-unwind-tables "
    "stack-check* stack-clash-protection zero-call-used-regs=* trivial-auto-var-init=* trapv "
    "sanitize* profile-* test-coverage coverage-* patchable-function-entry=* builtin* inline* "
    "keep-inline-functions keep-static-* early-inlining partial-inlining indirect-inlining tree-* "
    "ipa-* loop-* unroll-* peel-loops unswitch-loops split-* align-* reorder-* toplevel-reorder "
    "schedule-* sched-* gcse* ivopts ira-* jump-tables move-loop-invariants optimize-* defer-pop "
    "expensive-optimizations strength-reduce peephole* if-conversion* crossjumping thread-jumps "
    "caller-saves shrink-wrap* conserve-stack rename-registers web vectorize slp-vectorize "
    "vect-cost-model* prefetch-loop-arrays guess-branch-probability merge-constants dce dse "
    "zero-initialized-in-bss delete-null-pointer-checks isolate-erroneous-paths-* wrapv-pointer "
    "aggressive-loop-optimizations allow-store-data-races strict-volatile-bitfields stack-reuse=* "
    "strict-flex-arrays* fixed-* call-saved-* call-used-* math-errno trapping-math rounding-math "
    "signaling-nans float-store excess-precision=* fp-exception-behavior=* bracket-depth=* "
    "permissive";

/// Harmless after `-m` and `-mno-`.
constexpr std::string_view harmlessMachineFeatures =
    "tune=* cmodel=* thumb-interwork long-calls longcalls text-section-literals auto-litpools "
    "red-zone save-restore relax small-data-limit=* call-prologues fix-* omit-leaf-frame-pointer "
    "asm=* preferred-stack-boundary=* stackrealign stack-protector-guard* apcs-frame sched-prolog "
    "gpopt indirect-branch* function-return=* retpoline* branch-protection=* outline-atomics "
    "disable-hardware-atomics strict-align pure-code execute-only slow-flash-data "
    "single-pic-base pic-register=* pic-data-is-text-relative tp=* fp16-format=* explicit-relocs "
    "div fdiv align-data=* prefer-vector-width=* vzeroupper fentry record-mcount smart-io* "
    "macosx-version-min=* macos-version-min=* hwmult=* abicalls";

} // namespace invgen::frontend::flag_tables
