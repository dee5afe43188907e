#include "frontend/build/Steps.h"

#include <array>
#include <span>

namespace invgen::frontend {

namespace {

/// The first row of a table that fits applies. A row with no meaning is harmless.
struct VendorFlag {
  /// For FlagReader::take.
  std::string_view patterns;
  /// GCC flags, or one of the words below.
  std::string_view meaning;
};

constexpr std::string_view loosens = "loosens";
constexpr std::string_view isRefused = "refused";
constexpr std::string_view namesFile = "@{}";

/// What all take, and what a user may add after `--`.
constexpr auto commonFlags = std::to_array<VendorFlag>({
    {"-D+", "-D {}"},
    {"-U+", "-U {}"},
    {"-I+", "-I {}"},
    {"-isystem=", "-isystem {}"},
    {"-include=", "-include {}"},
    {"--target=", "--target={}"},
    {"-ffp-contract=", "-ffp-contract={}"},
    {"-ffreestanding", "-ffreestanding"},
    {"-c -g -o= --", ""},
});

constexpr auto iarFlags = std::to_array<VendorFlag>({
    {"-f= --f=", namesFile},
    {"--preinclude=", "-include {}"},
    {"--system_include_dir=", "-isystem {}"},
    {"--cpu=", "-mcpu={}"},
    {"--core=", "-march={}"},
    {"--fpu=none --fpu=None", "-mfloat-abi=soft"},
    {"--fpu=VFPv4_sp --fpu=VFPv4-SP", "-mfloat-abi=hard -mfpu=fpv4-sp-d16"},
    {"--fpu=VFPv5_sp --fpu=VFPv5-SP", "-mfloat-abi=hard -mfpu=fpv5-sp-d16"},
    {"--fpu=VFPv5_d16", "-mfloat-abi=hard -mfpu=fpv5-d16"},
    {"--thumb --cpu_mode=thumb --cpu_mode=t", "-mthumb"},
    {"--arm --cpu_mode=arm --cpu_mode=a", "-marm"},
    {"--cmse", "-mcmse"},
    {"--endian=big --endian=b", "-mbig-endian"},
    {"--endian=little --endian=l", "-mlittle-endian"},
    {"--char_is_signed", "-fsigned-char"},
    {"--char_is_unsigned", "-funsigned-char"},
    {"--enum_is_int", "-fno-short-enums"},
    {"--double=64", "-fno-short-double"},
    {"--double=32", "-fshort-double"},
    {"--c89", "-std=gnu89"},
    {"--c++* --ec++* --eec++*", "-x c++"},
    {"--relaxed_fp", loosens},
    {"--aarch64 --abi= --cpu_mode=A64 --64bit_doubles --data_model=large --data_model=medium",
     isRefused},
    {"-e -r -On -Ol -Om -Oh -Ohs -Ohz --debug --silent --vla --strict --mfc --output= "
     "--dlib_config= --diag_suppress= --diag_warning= --diag_error= --diag_remark= --remarks "
     "--no_cse --no_unroll --no_inline --no_code_motion --no_tbaa --no_clustering --no_scheduling "
     "--no_size_constraints --no_wrap_diagnostics --no_warnings --no_unaligned_access "
     "--no_path_in_file_macros --warnings_are_errors --warnings_affect_exit_code --aeabi "
     "--require_prototypes --use_c++_inline --dependencies* -l= -lc= -lC= -lA= -lB= -lCN= -lcN=",
     ""},
});

constexpr auto armccFlags = std::to_array<VendorFlag>({
    {"--via=", namesFile},
    {"--preinclude=", "-include {}"},
    {"-J+", "-isystem {}"},
    {"--cpu=Cortex-M4.fp --cpu=Cortex-M4.fp.sp", "-mcpu=cortex-m4 -mfloat-abi=hard"},
    {"--cpu=Cortex-M7.fp.dp", "-mcpu=cortex-m7 -mfloat-abi=hard"},
    {"--cpu=Cortex-M7.fp.sp", "-mcpu=cortex-m7 -mfloat-abi=hard -mfpu=fpv5-sp-d16"},
    {"--cpu=", "-mcpu={}"},
    {"--fpu=none --fpu=softvfp --fpu=SoftVFP", "-mfloat-abi=soft"},
    {"--thumb", "-mthumb"},
    {"--arm", "-marm"},
    {"--bigend --bi", "-mbig-endian"},
    {"--littleend --li", "-mlittle-endian"},
    {"--signed_chars", "-fsigned-char"},
    {"--unsigned_chars", "-funsigned-char"},
    {"--signed_bitfields", "-fsigned-bitfields"},
    {"--unsigned_bitfields", "-funsigned-bitfields"},
    {"--enum_is_int", "-fno-short-enums"},
    {"--wchar32", "-fno-short-wchar"},
    {"--wchar16", "-fshort-wchar"},
    {"--c90", "-std=gnu89"},
    {"--c99", "-std=gnu99"},
    {"--gnu", "-D__GNUC__=4 -D__GNUC_MINOR__=7"},
    {"--cpp --cpp11", "-x c++"},
    {"--fpmode=ieee_full --fpmode=ieee_fixed --fpmode=ieee_no_fenv", "-ffp-mode=full"},
    {"--fpmode=", loosens},
    {"-O0 -O1 -O2 -O3 -Otime -Ospace -W --debug --split_sections --apcs=interwork --md "
     "--apcs=/interwork --depend= --depend_format= --omf_browse= --diag_suppress= --diag_error= "
     "--diag_warning= --diag_style= --library_type= --no_depend_system_headers --list --asm "
     "--interleave --brief_diagnostics --no_multibyte_chars",
     ""},
});

constexpr auto tiFlags = std::to_array<VendorFlag>({
    {"--cmd_file= -@+", namesFile},
    {"--define=", "-D {}"},
    {"--undefine=", "-U {}"},
    {"--include_path= -i+", "-I {}"},
    {"--preinclude=", "-include {}"},
    {"-mv7M3 --silicon_version=7M3", "-mcpu=cortex-m3"},
    {"-mv7M4 --silicon_version=7M4", "-mcpu=cortex-m4"},
    {"-mv7R4 --silicon_version=7R4", "-mcpu=cortex-r4"},
    {"-mv7R5 --silicon_version=7R5", "-mcpu=cortex-r5"},
    {"-mv6M0 --silicon_version=6M0", "-mcpu=cortex-m0"},
    {"--float_support=vfplib --float_support=none", "-mfloat-abi=soft"},
    {"--float_support=FPv4SPD16", "-mfloat-abi=hard -mfpu=fpv4-sp-d16"},
    {"--float_support=VFPv3D16", "-mfloat-abi=hard -mfpu=vfpv3-d16"},
    {"--code_state=16 -mt", "-mthumb"},
    {"--code_state=32", "-marm"},
    {"-me --little_endian --endian=little", "-mlittle-endian"},
    {"--endian=big", "-mbig-endian"},
    {"--plain_char=signed -mc", "-fsigned-char"},
    {"--plain_char=unsigned", "-funsigned-char"},
    {"--enum_type=packed --small_enum", "-fshort-enums"},
    {"--enum_type=int --enum_type=unpacked", "-fno-short-enums"},
    {"--wchar_t=32", "-fno-short-wchar"},
    {"--wchar_t=16", "-fshort-wchar"},
    {"--c89", "-std=gnu89"},
    {"--c99", "-std=gnu99"},
    {"--c11", "-std=gnu11"},
    {"--cpp_default -fg", "-x c++"},
    {"--fp_mode=strict", "-ffp-mode=full"},
    {"--fp_mode= --fp_reassoc=on", loosens},
    {"--abi=eabi --data_model=small --code_model=small -vmsp --silicon_version=msp", ""},
    {"--abi= --data_model= --code_model=", isRefused},
    {"-O* -q -k --opt_level* --opt_for_speed* --gcc --relaxed_ansi --compile_only --quiet --diag_* "
     "--display_error_number --gen_func_subsections* --preproc_with_compile --preproc_dependency* "
     "--obj_directory= --output_file= -fr= -fe= --symdebug:* --printf_support= --advice:* "
     "--use_hw_mpy* --silicon_errata= --emit_warnings_as_errors --fp_reassoc=off",
     ""},
});

/// A flag may also start with `/`.
constexpr auto msvcFlags = std::to_array<VendorFlag>({
    {"-FI+", "-include {}"},
    {"-external:I+ -imsvc+", "-isystem {}"},
    {"-J", "-funsigned-char"},
    {"-Zp", "-fpack-struct=1"},
    {"-Zp*", "-fpack-struct={}"},
    {"-std:c11", "-std=gnu11"},
    {"-std:c17", "-std=gnu17"},
    {"-TP -Tp*", "-x c++"},
    {"-TC -Tc*", "-x c"},
    {"-MT", "-D_MT"},
    {"-MTd", "-D_MT -D_DEBUG"},
    {"-MD", "-D_MT -D_DLL"},
    {"-MDd", "-D_MT -D_DLL -D_DEBUG"},
    {"-arch:AVX", "-mavx"},
    {"-arch:AVX2", "-mavx2 -mfma"},
    {"-arch:AVX512", "-march=skylake-avx512"},
    {"-m32", "-m32"},
    {"-m64", "-m64"},
    {"-fp:strict", "-ffp-contract=off"},
    {"-fp:contract -fp:precise", "-ffp-contract=on"},
    {"-fp:fast -arch:IA32 -arch:SSE", loosens},
    {"-nologo -W* -w* -O* -Fo* -Fd* -Fa* -Fe* -FS -FC -Zi -ZI -Z7 -EH* -GS* -Gy* -Gw* -GL* -GR* "
     "-Gd -Gm* -RTC* -MP* -sdl* -utf-8 -showIncludes -diagnostics:* -external:W* -permissive* "
     "-GF -bigobj -arch:SSE2 -Zc:inline -Zc:preprocessor -errorReport:* -analyze*",
     ""},
});

/// Visual C++ has these too, but only Clang then defines macros and fuses constants.
constexpr auto clangClFlags = std::to_array<VendorFlag>({
    {"-O1* -Os*", "-Os"},
    {"-O2* -Ox* -Ot*", "-O3"},
    {"-Od*", "-O0"},
});

std::span<const VendorFlag> flagsOf(Family family) {
  switch (family) {
  case Family::Iar:
    return iarFlags;
  case Family::Armcc:
    return armccFlags;
  case Family::Ti:
    return tiFlags;
  case Family::Msvc:
    return msvcFlags;
  default:
    return {};
  }
}

/// Clang's name for `Cortex-M0+`.
std::string processorName(const std::string& written) {
  const std::string name = lowerCase(written);
  return name.ends_with('+') ? name.substr(0, name.size() - 1) + "plus" : name;
}

/// False if no row fits the next flag.
bool translateFlag(Build& build, FlagReader& reader, std::span<const VendorFlag> table,
                   Words& result) {
  for (const auto& [patterns, meaning] : table) {
    const std::optional<std::string> value = reader.take(patterns);
    if (!value)
      continue;
    if (meaning == loosens)
      build.floats.looseCause = reader.quoted();
    else if (meaning == isRefused)
      build.refuse(reader.quoted());
    else if (meaning == namesFile)
      reader.prepend(filledIn(meaning, *value));
    else
      append(result, filledIn(meaning, meaning.starts_with("-m") ? processorName(*value) : *value));
    return true;
  }
  return false;
}

} // namespace

Words inGccSpelling(Build& build, const Words& flags, const std::string& directory) {
  if (flagsOf(build.family).empty())
    return flags;
  Words result;
  for (FlagReader reader(flags, directory); !reader.atEnd();) {
    if (build.family == Family::Msvc && reader.next().starts_with('/'))
      reader.prepend({"-" + *reader.take("/*")});
    if (!translateFlag(build, reader, commonFlags, result) &&
        !(build.isClangCl && translateFlag(build, reader, clangClFlags, result)) &&
        !translateFlag(build, reader, flagsOf(build.family), result))
      build.doubtUnlessFile(reader.pop());
  }
  // Such a compiler takes the floating unit from the name of the processor.
  build.floats.mayHaveFma |= build.family != Family::Msvc &&
                             !hasOneOf(result, "-mfloat-abi=soft -mcpu=cortex-m0* -mcpu=cortex-m3");
  return result;
}

} // namespace invgen::frontend
