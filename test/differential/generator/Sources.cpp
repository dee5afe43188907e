// A random program as text.

#include "Generator.h"

namespace invgen::differential {
namespace {

/// The lines of a source before those of its random program.
constexpr unsigned preludeLines = 2;

std::string fileName(std::size_t file) {
  return file == 0 ? "main.c" : "part" + std::to_string(file) + ".c";
}

} // namespace

std::string declarations() {
  // On one line, and with no header, which would take longer to parse than the program.
  return "_Bool __VERIFIER_nondet_bool(void); signed char __VERIFIER_nondet_char(void); "
         "unsigned char __VERIFIER_nondet_uchar(void); short __VERIFIER_nondet_short(void); "
         "unsigned short __VERIFIER_nondet_ushort(void); int __VERIFIER_nondet_int(void); "
         "unsigned __VERIFIER_nondet_uint(void); long __VERIFIER_nondet_long(void); "
         "long long __VERIFIER_nondet_longlong(void); float __VERIFIER_nondet_float(void); "
         "unsigned long long __VERIFIER_nondet_ulonglong(void); int abs(int); "
         "double __VERIFIER_nondet_double(void); void __VERIFIER_assume(int); "
         "double fabs(double), sqrt(double), floor(double), ceil(double), sin(double), "
         "cos(double), fmin(double, double), fmax(double, double); "
         "float fabsf(float), sqrtf(float), fminf(float, float), fmaxf(float, float); "
         "typedef __SIZE_TYPE__ size_t; void *malloc(size_t), *calloc(size_t, size_t), "
         "free(void *), *memset(void *, int, size_t), *memcpy(void *, const void *, size_t), "
         "*memmove(void *, const void *, size_t);\n";
}

std::string gamble(const Probe& probe) {
  const std::string start = "{ " + probe.type() + " seen = " + probe.expression + "; ";
  if (probe.isFloat)
    return start + "int above = seen > __VERIFIER_nondet_double(); "
                   "assert((above + __VERIFIER_nondet_uint()) % 13 != 7); }";
  return start + "assert((seen + __VERIFIER_nondet_ulonglong()) % 13 != 7); }";
}

std::string RandomProgram::text(std::size_t file, const std::string& prefix,
                                const ProbeWriter& writer) const {
  std::string marked;
  for (const Line& line : files.at(file))
    marked += line.text + (line.probe < 0 ? "" : writer(probes[line.probe])) + '\n';
  std::string result;
  std::size_t start = 0;
  for (std::size_t mark = 0; (mark = marked.find('$', start)) != std::string::npos;
       start = mark + 1)
    result.append(marked, start, mark - start).append(prefix);
  return result.append(marked, start);
}

std::vector<Source> RandomProgram::sources(const ProbeWriter& writer) const {
  std::vector<Source> result;
  for (std::size_t file = 0; file < files.size(); ++file)
    result.push_back(
        {fileName(file), "#define HINT(low, high)\n" + declarations() + text(file, "", writer)});
  return result;
}

int RandomProgram::probeAt(const std::string& path, unsigned line) const {
  for (std::size_t file = 0; file < files.size(); ++file)
    if (path.ends_with(fileName(file)))
      return files[file].at(line - preludeLines - 1).probe;
  return -1;
}

} // namespace invgen::differential
