"""Compilation databases that build a file twice, or hold other languages."""

import json

from harness import ERROR, PROVED, REFUTED, UNKNOWN, CommandTest


class Builds(CommandTest):
    def database(self, *commands: str) -> None:
        self.write("compile_commands.json", json.dumps([
            {"directory": ".", "file": command.split()[-1], "command": command}
            for command in commands]))

    def test_each_way_of_building_is_checked(self) -> None:
        self.write("a.c", "int main(void) { assert(N == 1); }")
        self.database("gcc -DN=1 -o a.o -c a.c", "gcc -DN=1 -g -o b.o -c a.c")
        self.assertIn("1 proved", self.invgen("-p", ".", expect=PROVED).stdout)
        self.database("gcc -DN=1 -c a.c", "gcc -DN=2 -c a.c")
        result = self.invgen("-p", ".", expect=REFUTED)
        self.assertIn("build 2 of 2 of this file: gcc -DN=2", result.stdout + result.stderr)
        self.invgen("-p", ".", "a.c", expect=REFUTED)

    def test_a_certificate_must_cover_each_way_of_building(self) -> None:
        self.write("a.c", "int main(void) { int i = 0; while (nondet_int()) if (i < N) i++;"
                   " assert(i <= 5); }")
        self.database("gcc -DN=5 -c a.c", "gcc -DN=4 -c a.c")
        self.invgen("-p", ".", "--certificate=c.json", expect=PROVED)
        self.invgen("check", "-p", ".", "a.c", "c.json", expect=PROVED)
        self.database("gcc -DN=5 -c a.c", "gcc -DN=6 -c a.c")
        self.invgen("check", "-p", ".", "a.c", "c.json", expect=UNKNOWN)

    def test_what_the_real_compiler_would_fail_is_no_pass(self) -> None:
        fails = "\nassert(0);\n#endif\nassert(1);"
        for compiler, top, body, verdict in [
                ("arm-none-eabi-gcc", "#include <stdint.h>",
                 "uint_fast8_t n = 255; assert(++n == 0);", UNKNOWN),
                ("arm-none-eabi-gcc -mabi=aapcs-linux", "", "assert(sizeof(enum e) < 4);", REFUTED),
                ("arm-linux-gnueabi-gcc -mabi=aapcs", "", "assert(sizeof(enum e) == 4);", REFUTED),
                ("gcc-15", "", "assert(__STDC_VERSION__ == 201710L);", REFUTED),
                ("gcc-4.9", "", "#ifndef __STDC_VERSION__" + fails, REFUTED),
                ("gcc", "", "#ifndef __has_warning" + fails, REFUTED),
                ("gcc -fno-math-errno", "", "#ifdef __NO_MATH_ERRNO__" + fails, UNKNOWN),
                ("iccarm", "#define CORE __CORE__", "#if CORE == 7" + fails, UNKNOWN),
                ("iccarm", "", "#if 0\n#elifdef __ARMVFP__" + fails, UNKNOWN),
                ("iccarm", "", "enum e v = 200; assert(v > 0);", REFUTED),
                ("iccarm", "struct { enum e v : 1; } s;", "assert(s.v == A);", UNKNOWN),
                ("armcl -me", "#pragma NOINIT(n)\nint n;", "assert(n == 0);", UNKNOWN)]:
            with self.subTest(compiler=compiler, body=body):
                self.write("a.c", f"#include <assert.h>\nenum e {{ A, B }};\n{top}\n"
                           f"int main(void) {{\n{body}\n}}\n")
                self.database(compiler + " -c a.c")
                self.invgen("-p", ".", "--strict", expect=verdict)

    def test_a_language_is_that_of_the_files_after_it(self) -> None:
        self.write("a.c", "int main(void) { assert(0); }")
        self.write("compile_commands.json", json.dumps(
            [{"directory": ".", "file": "a.c", "command": "gcc a.c -x assembler start.s"}]))
        self.invgen("-p", ".", expect=REFUTED)

    def test_a_projects_header_is_not_standard(self) -> None:
        self.write("fw-eabi/include/error.h", "//@ requires n > 0;\nvoid report(int n);\n")
        self.write("a.c", '#include "fw-eabi/include/error.h"\nint main(void) { report(0); }')
        self.invgen("a.c", expect=REFUTED)

    def test_cxx_is_named(self) -> None:
        self.write("a.c", "int main(void) { assert(1); }")
        self.write("b.cpp", "int f() { return 0; }")
        self.database("gcc -c a.c", "g++ -c b.cpp", "gcc -c start.S")
        result = self.invgen("-p", ".", expect=PROVED)
        self.assertRegex(result.stdout + result.stderr, r"b\.cpp: warning: .*C\+\+")
        self.assertIn("C++", self.invgen("b.cpp", expect=ERROR).stdout)
        self.invgen("-p", ".", "b.cpp", expect=ERROR)
