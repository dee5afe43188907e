"""Verdicts, exit codes and messages."""

import json

from harness import (CASES, ERROR, HARD, PROVED, REFUTED, SAFE, UNKNOWN, UNSAFE, CommandTest)

UNMODELLED = """\
int setjmp(void *);
int main(void) {
  char buffer[512];
  int x = 0;
  if (setjmp(buffer))
    assert(x == 0);
}
"""


class Verdicts(CommandTest):
    def test_proved_comes_with_an_invariant(self) -> None:
        lines = self.invgen(self.write("a.c", SAFE), expect=PROVED).stdout.splitlines()
        self.assertEqual(lines[0], "a.c:3:13: proved: \\result == 2 * n")
        self.assertRegex(lines[1], r"^a\.c:6:3: note: loop invariant: .*sum")
        self.assertRegex(lines[-1],
                         r"^1 proved, 0 refuted, 0 unknown \(IEEE-754 arithmetic\) for \S+$")

    def test_refuted_comes_with_inputs(self) -> None:
        output = self.invgen(self.write("a.c", UNSAFE), expect=REFUTED).stdout
        self.assertRegex(output, r"^a\.c:3:13: refuted: ")
        self.assertRegex(output, r"note: input: n = \d+")

    def test_unknown_names_the_timeout(self) -> None:
        output = self.invgen("--timeout=1", self.write("a.c", HARD), expect=UNKNOWN).stdout
        self.assertIn("timeout", output)

    def test_unknown_names_what_is_not_modelled(self) -> None:
        output = self.invgen(self.write("a.c", UNMODELLED), expect=UNKNOWN).stdout
        self.assertRegex(output, r"a\.c:5:\d+: note: not modelled: .*setjmp")

    def test_unknown_offers_the_real_reading(self) -> None:
        # This fails only after 2^53 rounds.
        self.write("a.c", "void f(void) { for (double x = 0;; x += 1) assert(x + 1 > x); }")
        self.assertIn("use --float=real", self.invgen("--timeout=20", "a.c", expect=UNKNOWN).stdout)
        self.invgen("--float=real", "a.c", expect=PROVED)

    def test_a_proof_says_what_it_assumes(self) -> None:
        self.write("a.c", "void f(int x) {\n  assert(x > 1);\n  assert(x > 0);\n}\n")
        output = self.invgen("a.c", expect=REFUTED).stdout
        self.assertRegex(output, r"a\.c:3:\d+: note: this assumes the property at a\.c:2:")

    def test_a_property_needs_every_entry_point(self) -> None:
        self.write("a.c", "static void g(int x) { assert(x > 0); }\n"
                   "void good(void) { g(1); }\nvoid bad(void) { g(0); }\n")
        self.assertIn("0 proved, 1 refuted", self.invgen("a.c", expect=REFUTED).stdout)
        self.invgen("--function=good", "a.c", expect=PROVED)

    def test_an_unreachable_assertion_gets_a_warning(self) -> None:
        self.write("a.c", "void f(int x) {\n  if (x > 0 && x < 0)\n    assert(x == 7);\n}\n")
        self.assertRegex(self.invgen("a.c", expect=PROVED).stdout, r"a\.c:3:\d+: warning: no run")

    def test_infer_needs_no_property(self) -> None:
        self.write("a.c", "void f(void) {\n  int i = 0, last = 0;\n"
                   "  while (unknown()) { last = i; i = i < 9 ? i + 1 : 0; }\n}\n")
        output = self.invgen("--infer", "a.c", expect=PROVED).stdout
        self.assertIn("a.c:3:3: note: range: 0 <= i <= 9", output)
        self.assertIn("a.c:3:3: note: range: 0 <= last <= 9", output)

    def test_the_log_goes_to_standard_error(self) -> None:
        result = self.invgen("-v", "--format=json", self.write("a.c", SAFE), expect=PROVED)
        self.assertIn("proves", result.stderr)
        self.assertEqual(json.loads(result.stdout)["verdict"], "proved")

    def test_a_solver_parameter_file_changes_nothing(self) -> None:
        command = ["interpolate", str(CASES / "interpolation" / "four_ellipses.smt2")]
        plain = self.invgen(*command, expect=PROVED)
        self.write("param.csdp", "axtol=1\natytol=1\nobjtol=1\npinftol=1\ndinftol=1\nmaxiter=1\n")
        again = self.invgen(*command, expect=PROVED)
        self.assertEqual((again.stdout, again.stderr), (plain.stdout, plain.stderr))


class Errors(CommandTest):
    def assert_error(self, source: str, pattern: str) -> None:
        self.assertRegex(self.invgen(self.write("a.c", source), expect=ERROR).stdout, pattern)

    def test_syntax_error(self) -> None:
        self.assert_error("int main(void) {\n  int x = ;\n}\n", r"a\.c:2:11: error: ")

    def test_bad_annotation(self) -> None:
        self.assert_error("void f(int x) {\n  /*@ assert x >; */\n}\n", r"a\.c:2:\d+: error: ")

    def test_no_property(self) -> None:
        self.assert_error("int main(void) { return 0; }\n", r"a\.c: error: no property")

    def test_contradictory_precondition(self) -> None:
        self.assert_error(SAFE.replace("0 <= n <= 1000000", "5 <= n <= 4"),
                          r"a\.c:2:\d+: error: contradictory")

    def test_missing_file(self) -> None:
        self.assertRegex(self.invgen("none.c", expect=ERROR).stdout, r"^none\.c: error: ")

    def test_missing_function(self) -> None:
        result = self.invgen("--function=nope", self.write("a.c", SAFE), expect=ERROR)
        self.assertIn("'nope'", result.stdout)

    def test_bad_usage(self) -> None:
        self.write("a.c", SAFE)
        for arguments in ["", "--nonsense a.c", "--timeout=0 a.c", "--timeout=nan a.c", "-j 0 a.c",
                          "--degree=-1 a.c", "check a.c", "--float=exact a.c", "--engine=magic a.c",
                          "interpolate", "--assert=a,b a.c", "--emit=chc --format=json a.c"]:
            with self.subTest(arguments):
                result = self.invgen(*arguments.split(), expect=ERROR)
                self.assertIn("invgen: error: ", result.stderr)


class ManyFiles(CommandTest):
    def test_a_bad_file_hides_no_result(self) -> None:
        files = [self.write("bad.c", "int x = ;"), self.write("safe.c", SAFE),
                 self.write("unsafe.c", UNSAFE), self.write("plain.c", "int x;")]
        output = self.invgen("-j", "3", *files, expect=ERROR).stdout
        self.assertRegex(output, r"(?s)^bad\.c:1.*\nsafe\.c:3:13: proved.*\nunsafe\.c:3:13: ref")
        self.assertIn("1 proved, 1 refuted, 0 unknown, 1 error in 4 files", output)
        self.invgen(*files[1:], expect=REFUTED)
        self.invgen("safe.c", "plain.c", expect=PROVED)

    def test_compiler_flags(self) -> None:
        self.write("a.c", "void f(void) { assert(LIMIT == 3); }")
        self.invgen("a.c", "--", "-DLIMIT=3", expect=PROVED)
        self.invgen("a.c", "--", "-DLIMIT=4", expect=REFUTED)

    def test_compilation_database(self) -> None:
        self.write("include/limit.h", "#define LIMIT 3\n")
        self.write("src/host.c", '#include "limit.h"\nvoid f(void) { assert(LIMIT == N); }')
        self.write("src/arm.c", "void f(void) { assert(sizeof(long) == 4 && (char)-1 > 0); }")
        commands = {
            "host": "gcc -I../include -DN=3 -fno-tree-loop-distribute-patterns -Werror",
            "arm": "arm-none-eabi-gcc -mcpu=cortex-m4 -mthumb -specs=nano.specs",
        }
        self.write("build/compile_commands.json", json.dumps([
            {"directory": str(self.directory / "build"), "file": f"../src/{name}.c",
             "command": f"{command} -o {name}.o -c ../src/{name}.c"}
            for name, command in commands.items()]))
        output = self.invgen("-p", "build", expect=PROVED).stdout
        self.assertRegex(output, r"(?m)^src/host\.c:2:\d+: proved")
        self.assertIn("2 proved", output)
        self.assertIn("1 proved", self.invgen("-p", "build", "src/host.c", expect=PROVED).stdout)
        self.invgen("-p", "build", self.write("other.c", SAFE), expect=ERROR)
        self.invgen("-p", "include", expect=ERROR)


class Interpolation(CommandTest):
    def test_answers(self) -> None:
        problems = CASES / "interpolation"
        output = self.invgen("interpolate", problems / "one_shared.smt2", expect=PROVED).stdout
        self.assertRegex(output, r"^unsat\n\(\(.*x.*\)\)\n$")
        output = self.invgen("interpolate", problems / "overlap.smt2", expect=REFUTED).stdout
        self.assertEqual(output, "sat\n")

    def test_unknown_has_its_cause_on_standard_error(self) -> None:
        result = self.invgen("interpolate", "--timeout=0.001",
                             CASES / "interpolation" / "twisted.smt2", expect=UNKNOWN)
        self.assertEqual(result.stdout, "unknown\n")
        self.assertTrue(result.stderr)

    def test_errors_have_a_place(self) -> None:
        self.write("a.smt2", "(declare-const x Real)\n(assert (> x y))\n")
        self.assertRegex(self.invgen("interpolate", "a.smt2", expect=ERROR).stderr,
                         r"^a\.smt2:2:\d+: error: ")
        self.invgen("interpolate", "none.smt2", expect=ERROR)
