"""What a report says beyond its verdicts."""

from harness import PATIENCE, PROVED, REFUTED, UNKNOWN, CommandTest

METER = """\
static int count;
void reset(void) { count = 0; }
int tick(void) {
  if (count < 100)
    count++;
  return count;
}
"""


class Wording(CommandTest):
    def output(self, source: str, *flags: str, expect: int) -> str:
        return self.invgen(f"--timeout={PATIENCE}", self.write("a.c", source), *flags,
                           expect=expect).stdout

    def test_an_overflow_says_what_overflows_and_why(self) -> None:
        output = self.output("int f(short a) { return a > 3 ? 0 : a * 1000000000; }\n",
                             "--check-overflow", expect=REFUTED)
        self.assertIn("refuted: no overflow in a * 1000000000", output)
        self.assertRegex(output, r"\d \* 1000000000 does not fit a signed 32-bit integer")

    def test_check_float_names_the_operation(self) -> None:
        source = "/*@ requires 0 <= x <= 300; */\nunsigned char f(float x) { return x + 1 / x; }\n"
        self.write("a.c", source)
        report = self.report("--check-float", "a.c", expect=REFUTED)
        kinds = {each["text"]: each["kind"] for each in report["files"][0]["properties"]
                 if each["verdict"] == "refuted"}
        self.assertEqual(kinds, {"1 / x": "finite result", "x + 1 / x": "conversion"})

    def test_a_failure_in_an_unrolled_loop_shows_its_values(self) -> None:
        output = self.output("int main(void) { int t[4] = {1, 2, 3, 9};\n"
                             "for (int i = 0; i < 4; i++) assert(t[i] < 5); }\n", expect=REFUTED)
        self.assertIn("fails with i = 3, t[i] = 9", output)

    def test_an_invariant_has_only_what_is_in_scope(self) -> None:
        output = self.output(
            "static int up(int limit) { int c = 0; while (c < limit) c++; return c; }\n"
            "/*@ requires 0 <= outer <= 100000; */\n"
            "void f(int outer) { int twice = 2 * outer; assert(2 * up(outer) == twice); }\n",
            expect=PROVED)
        self.assertRegex(output, r"loop invariant: c <= limit\n")

    def test_an_invariant_has_no_address(self) -> None:
        output = self.output(
            "int a[500]; int main(void) { int n = 0;\n"
            "for (int *p = a; p < a + 500; p++) n++;\nassert(n == 500); }\n", expect=PROVED)
        self.assertNotRegex(output, r"loop invariant: .*\d{5}")

    def test_what_cannot_be_proved_ends_early_and_names_its_cause(self) -> None:
        output = self.output("void f(void) { long double x = 1; int n = x; assert(n == 1); }\n",
                             expect=UNKNOWN)
        self.assertRegex(output, r"no proof is possible while .*long double")
        self.assertNotRegex(output, r"\bassume\b")

    def test_infer_gives_ranges_for_a_module_with_no_loop(self) -> None:
        self.assertIn("range: 0 <= count <= 100", self.output(METER, "--infer", expect=PROVED))

    def test_a_counterexample_names_the_earlier_calls(self) -> None:
        output = self.output(METER.replace("return count;", "assert(count < 3); return 0;"),
                             expect=REFUTED)
        self.assertIn("tick() is called", output)

    def test_an_invariant_keeps_only_the_tightest_of_two_bounds(self) -> None:
        output = self.output("int main(void) { int i = 0;\n"
                             "/*@ loop invariant i <= 77; */ while (i < 10) i++; }\n",
                             "--infer", expect=PROVED)
        self.assertRegex(output, r"inferred: .*\n.*loop invariant: 0 <= i && i <= 10\n")
