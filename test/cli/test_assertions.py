"""Other tools' words for assertions, and `Pre:` and `Post:` in ordinary comments."""

from harness import ERROR, PROVED, REFUTED, UNKNOWN, CommandTest

SPIN = '{ __asm__ volatile("cpsid i"); for (;;); }'

# A definition and a use, in which HOLDS and FAILS stand for the condition and its negation.
WORDS = [
    (f"#define configASSERT(x) if ((x) == 0) {SPIN}", "configASSERT(HOLDS)"),
    ("#define configASSERT(x)", "configASSERT(HOLDS)\nn = 0;"),
    ("#define configASSERT(x)", "if (n) configASSERT(HOLDS); else n = 0;"),
    ("#include <assert.h>\n#define configASSERT(x) assert(x)", "configASSERT(HOLDS);"),
    ("#define assert_param(e) ((void)0U)", "n = (assert_param(HOLDS), 0);"),
    ("void failed(const char *, int);\n"
     "#define assert_param(e) ((e) ? (void)0U : failed(__FILE__, __LINE__))",
     "assert_param(HOLDS);"),
    ("int printf(const char *, ...);\n#define __ASSERT(t, f, ...) "
     f"do {{ if (!(t)) {{ printf(#t f, ##__VA_ARGS__); {SPIN} }} }} while (0)",
     '__ASSERT(HOLDS, "n // (%d", n); __ASSERT(1, "plain");'),
    ("#define __ASSERT(...) { }", '__ASSERT(HOLDS, "message");'),
    ("#define ASSERT(args...) ((void)sizeof(args))", "ASSERT(HOLDS);"),
    ("#define ASSERT(x) if (!(x)) return 1", "ASSERT(HOLDS);"),
    ("#define ASSERT(x) INNER(x)\n#define INNER(x) while (!(x))\n#define ALL(s) s",
     "ALL(ASSERT(HOLDS));"),
    ("#define ASSERT verify\n#define verify(x)", "ASSERT(HOLDS);"),
    ("#define ASSERT verify\nstatic void verify(int c) { while (!c); }", "ASSERT(HOLDS);"),
    ("#define unlikely(x) __builtin_expect(!!(x), 0)\n"
     "#define BUG_ON(c) do { if (unlikely(c)) __builtin_trap(); } while (0)", "BUG_ON(FAILS);"),
    ("#define BUG_ON(c)", "BUG_ON(FAILS);"),
    ("void BUG_ON(int);", "BUG_ON(FAILS);"),
    ("static void BUG_ON(int c) { if (c) for (;;); }", "BUG_ON(FAILS);"),
    ("", "BUG_ON(FAILS);"),
    ("void sassert(_Bool);", "sassert(HOLDS);"),
    ("", '__CPROVER_assert(HOLDS, "message");'),
    ("static void __CPROVER_assert(int c, const char *m) {}", '__CPROVER_assert(HOLDS, "m");'),
    ("", "void klee_assert(int); klee_assert(HOLDS);"),
    ("void abort(void);\n#define assert(x) do { if (!(x)) abort(); } while (0)", "assert(HOLDS);"),
    ("void abort(void);\nvoid assert(int c) { if (!c) abort(); }", "assert(HOLDS);"),
    ("#define CHECK(x, code) do { if (!(x)) return code; } while (0)", "CHECK(HOLDS, 2);"),
    ("int errors;\nstatic int expect(int c) { errors += !c; return c; }", "n = expect(HOLDS);"),
    ("void expect(int, const char *);", 'expect(HOLDS, "message");'),
]
OWN_NAMES = ["CHECK", "expect"]


def program(definition: str, body: str) -> str:
    return (f"{definition}\nint nondet_int(void);\nint main(void) {{\n"
            f"  int n = nondet_int();\n  if (n < 1 || n > 8) return 0;\n  {body}\n}}\n")


class Words(CommandTest):
    def run_source(self, source: str, expect: int, *flags: str) -> str:
        path = self.directory / self.write("a.c", source)
        names = [f"--assert={name}" for name in OWN_NAMES if name in source]
        result = self.verify_with_evidence(path, [*names, *flags])
        self.assertEqual(result.returncode, expect, source + result.stdout)
        return result.stdout

    def test_each_is_a_property_whatever_its_definition(self) -> None:
        for definition, use in WORDS:
            for limit, verdict in [(8, PROVED), (7, REFUTED)]:
                with self.subTest(definition=definition, use=use, limit=limit):
                    body = use.replace("HOLDS", f"n <= {limit}").replace("FAILS", f"n > {limit}")
                    self.run_source(program(definition, body), verdict)

    def test_side_effects_are_those_of_the_definition(self) -> None:
        for definition, added in [
                ("#define ASSERT(x)", 0), ("#define ASSERT(x) (void)sizeof(x)", 0),
                ("#define ASSERT(x) (void)(x)", 1), ("#define ASSERT(x) if (!(x)) for (;;)", 1),
                ("#define ASSERT(x) ((void)(x), (void)(x))", 2),
                ("#define ASSERT(x) do { k += 10; if (!(x)) for (;;); } while (0)", 11),
                ("void ASSERT(int);", 1), ("static void ASSERT(int c) { k += 10; }", 11)]:
            for wrong in [0, 1]:
                with self.subTest(definition=definition, wrong=wrong):
                    body = f"ASSERT(++k > 0); sassert(k == {added + wrong});"
                    self.run_source(program("static int k;\n" + definition, body),
                                    REFUTED if wrong else PROVED)

    def test_a_macro_keeps_its_value(self) -> None:
        self.run_source(program("#define CHECK(x) ((x) ? (x) : 0)", "sassert(CHECK(n) == n);"),
                        PROVED)

    def test_other_uses_of_the_names_stay(self) -> None:
        for definition, use in [
                ("#define ASSERT 1", "n = ASSERT;"), ("static void ASSERT(void) {}", "ASSERT();"),
                ('#define ASSERT(x) _Static_assert(x, "")\nASSERT(1);', ""),
                ("static void set(int on) {}\nstruct { void (*ASSERT)(int); } pin = {set};",
                 "pin.ASSERT(0);"),
                ("#ifdef ASSERT\n#error\n#endif", "")]:
            with self.subTest(definition):
                self.run_source(program(definition, use + " sassert(n > 0);"), PROVED, "--strict")

    def test_what_cannot_be_checked_is_counted(self) -> None:
        for definition, use, count in [
                ("#define ASSERT(x)", "ASSERT(debug > level);\n" * 12, 12),
                ("#define NDEBUG\n#include <assert.h>", "assert(debug > 0);", 1),
                ("#define NDEBUG\n#include <assert.h>\nstruct { int a; } s;",
                 "n = (assert(s.debug), 9); sassert(n == 9);", 1),
                ("#define ASSERT(x) n = 9", "ASSERT(debug); sassert(n == 9);", 1),
                ("#define ASSERT (void)", "ASSERT(n);", 1),
                ("//@ lemma l: 1 > 0;", "", 1)]:
            with self.subTest(definition):
                output = self.run_source(program(definition, use + " sassert(n > 0);"), PROVED)
                self.assertTrue(output.endswith(f"; {count} not checked\n"), output)
                self.invgen("--strict", "a.c", expect=UNKNOWN)

    def test_a_name_that_no_file_has_gets_one_warning(self) -> None:
        self.write("a.c", "int main(void) { assert(1); }")
        self.write("b.c", "#define CHECK(x)\nint main(void) { CHECK(1); }")
        self.invgen("--strict", "--assert", "CHECK", "a.c", "b.c", expect=PROVED)
        result = self.invgen("--strict", "--assert=CHEK", "a.c", "b.c", expect=UNKNOWN)
        self.assertEqual((result.stdout + result.stderr).count("matches nothing"), 1)

    def test_a_name_that_only_the_certificate_gives_narrows_the_claim(self) -> None:
        self.write("a.c", "int n; void update(int); int main(void) { update(1); assert(n == 0); }")
        self.invgen("--assert=update", "--certificate=c.json", "a.c", expect=PROVED)
        self.invgen("check", "--strict", "a.c", "c.json", expect=UNKNOWN)
        self.invgen("check", "--strict", "--assert=update", "a.c", "c.json", expect=PROVED)

    def test_assumptions(self) -> None:
        for definition, word in [("", "__CPROVER_assume"),
                                 ("void klee_assume(long);", "klee_assume"),
                                 ("#define __ESBMC_assume(x)", "__ESBMC_assume"),
                                 ("void __CPROVER_assume(int c) {}", "__CPROVER_assume")]:
            for limit, verdict in [(5, PROVED), (4, REFUTED)]:
                with self.subTest(definition=definition, limit=limit):
                    self.run_source(program(definition, f"{word}(n < 5); sassert(n < {limit});"),
                                    verdict)

    def test_an_assumption_that_is_defined_as_an_assertion_is_one(self) -> None:
        self.run_source(program("#include <assert.h>\n#define klee_assume(x) assert(x)",
                                "klee_assume(n < 5);"), REFUTED)

    def test_intervals(self) -> None:
        for definition, value in [
                ("", "Frama_C_interval(-3, n)"),
                ("int Frama_C_interval(int a, int b) { return a; }", "Frama_C_interval(0, 8)"),
                ("", "Frama_C_float_interval(0.5f, 8)"),
                ("extern double Frama_C_double_interval();", "Frama_C_double_interval(-1e9, 8)")]:
            for limit, verdict in [(8, PROVED), (7, REFUTED)]:
                with self.subTest(value=value, limit=limit):
                    self.run_source(program(definition, f"sassert({value} <= {limit});"), verdict)
        self.run_source(program("", "Frama_C_interval(5, 1); sassert(n < 0);"), REFUTED)

    def test_a_vendors_header_is_not_standard(self) -> None:
        self.write("arm-none-eabi/include/vendor.h", "//@ requires n < 8;\nvoid set(int n);\n")
        self.run_source(program("#include <vendor.h>", "set(n);"), REFUTED,
                        "--", "-isystem", str(self.directory / "arm-none-eabi/include"))


class Comments(CommandTest):
    def run_comment(self, comment: str, expect: int) -> str:
        self.write("a.c", f"typedef unsigned char byte;\n{comment}\n"
                   "int f(int x) { assert(x == x); return x < 0 ? 0 : x; }\n")
        return self.invgen("a.c", expect=expect).stdout

    def test_a_clause_may_stand_on_any_line_and_go_on(self) -> None:
        for comment in [
                "// Pre: x <= 9\n// Post: \\result >= 0\n//       && \\result <= N",
                "/// Pre: x <=\n///   9\n/// Post: \\result >= 0 &&\n///\n///   \\result <= N",
                "/**\n * Clamps.\n *\n * Pre: x <= 9\n * Post: \\result <= N\n * Never fails.\n */",
                "/*@brief Clamps. Pre: x <= 9. Post: \\result <= N */",
                "/* Pre:\n   - x <= 9\n   - x > -5\n   Post:\n   - \\result <= N\n*/",
                "/* pre: x > -5, x <= 9; post: (byte)\\result <= N */",
                "// Pre: x <= 9\n// Post: \\result >= 0\n//       \\result <= N\n// -------",
                "// Pre: x <= 9\r// Post: \\result >= 0\r//   && \\result <= N",
                "// Pre: x <= 9\n// Post: \\result >= 0\n//   and \\result <= N",
                "/*****************\n * Pre: x <= 9    *\n * Post: \\result <= N   *\n *******/"]:
            with self.subTest(comment):
                self.assertNotIn("not checked", self.run_comment(comment.replace("N", "9"), PROVED))
                self.run_comment(comment.replace(" N", " 8"), REFUTED)

    def test_the_text_has_all_lines(self) -> None:
        self.assertIn("refuted: \\result >= 0 && \\result <= 9\n",
                      self.run_comment("// Post: \\result >= 0\n//   && \\result <= 9", REFUTED))

    def test_prose_is_not_checked(self) -> None:
        for comment in ["// Pre: the buffer is not full", "// Pre: none", "/* Post: N/A */",
                        "// Pre: x must be > 0", "// Pre: open and idle", "// Pre:",
                        "// Pre: the caller’s lock is held", "// Pre: x > 0 (checked by caller)",
                        "// Pre: x > 0\n//  or the flag is set", "// Pre: init() called",
                        "// Post: \\result >= 0\n// and the lock is free", "/*@pre x > 0 */",
                        "// Pre: x > 0\n// x < 0", "/* Pre: none */\nint g;",
                        "/* Clamps (Post: x > 0) */", "// [Pre: x > 0]", "// (Post: x > 0)",
                        "// Post: x == x\n// x <=", "// Post: x == x\n// x = 3"]:
            with self.subTest(comment):
                output = self.run_comment(comment, PROVED)
                self.assertRegex(output, r"(?s): warning: .*; 1 not checked\n$")

    def test_other_tags_are_no_annotation(self) -> None:
        for comment in ["/*@brief Sets x = 1; */", "//@todo faster", "//@ TODO: faster",
                        "/*@param x a value\n @return it */", "//@reviewer Kim"]:
            with self.subTest(comment):
                self.assertNotIn("warning", self.run_comment(comment, PROVED))

    def test_a_mistake_stays_an_error(self) -> None:
        for comment in ["//@ensure \\result > 0;", "//@requries x", "/*@ promises x > 0; */",
                        "// Post: reslt > 0", "// Pre: x = 1", "// Pre: x > 0\n//  && x <"]:
            with self.subTest(comment):
                self.run_comment(comment, ERROR)
