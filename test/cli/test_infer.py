"""The ranges of --infer."""

from typing import Any

from harness import PATIENCE, PROVED, CommandTest

BIQUAD = """\
float sample(void);
int main(void) {
  float a = 0, b = 0, scratch = 0;
  for (;;) {
    scratch = sample();
    assume(scratch >= -1 && scratch <= 1);
    float y = 0.25f * scratch + 1.25f * a - 0.5f * b;
    b = a, a = y;
    assert(y <= 100);
  }
}
"""
L1_NORM = 1.2491

FIXED_POINT = """\
short sample(void);
int main(void) {
  int a = 0, b = 0;
  for (unsigned char tick = 0;; tick = tick < 9 ? tick + 1 : 0) {
    int x = sample();
    assume(x >= -8000 && x <= 8000);
    int y = (4096 * x + 20480 * a - 8192 * b) >> 14;
    b = a, a = y;
  }
}
"""


class Ranges(CommandTest):
    def ranges(self, source: str) -> dict[str, Any]:
        report = self.report("--infer", f"--timeout={PATIENCE}", self.write("a.c", source),
                             expect=PROVED)
        return {each["name"]: each for each in report["files"][0]["loops"][0]["ranges"]}

    def test_a_filter_is_bounded_just_beyond_what_runs_reach(self) -> None:
        ranges = self.ranges(BIQUAD)
        for name in ["a", "b", "y"]:
            for end, reached, sign in [("low", "lowestReached", -1), ("high", "highestReached", 1)]:
                with self.subTest(name, end=end):
                    bound, seen = (sign * float(ranges[name][key]) for key in [end, reached])
                    self.assertLess(0.99 * L1_NORM, seen)
                    self.assertLessEqual(seen, bound)
                    self.assertLess(bound, 1.01 * L1_NORM)

    def test_runs_find_the_limits_of_an_input_that_nothing_assumes(self) -> None:
        for limit in ["if (!(scratch > -1 && scratch < 1)) continue;",
                      "scratch = scratch > 1 ? 1 : scratch > -1 ? scratch : -1;"]:
            with self.subTest(limit):
                source = BIQUAD.replace("assume(scratch >= -1 && scratch <= 1);", limit)
                y = self.ranges(source)["y"]
                self.assertLess(float(y["lowestReached"]), -0.999 * L1_NORM)
                self.assertGreater(float(y["highestReached"]), 0.999 * L1_NORM)

    def test_a_variable_of_an_assertion_is_reported_there(self) -> None:
        ranges = self.ranges(BIQUAD)
        self.assertEqual([ranges[name]["location"]["line"] for name in ["a", "y"]], [4, 9])

    def test_a_dead_variable_is_left_out(self) -> None:
        self.assertEqual(set(self.ranges(BIQUAD)), {"a", "b", "y"})

    def test_an_integer_has_its_bits(self) -> None:
        ranges = self.ranges(FIXED_POINT)
        self.assertEqual([ranges[name]["bits"] for name in ["a", "tick"]], [15, 4])
        self.assertIn("range: 0 <= tick <= 9, in 4 unsigned bits; runs reach 0 and 9",
                      self.invgen("--infer", "a.c", expect=PROVED).stdout)

    def test_a_float_that_may_be_nan_has_no_range(self) -> None:
        ranges = self.ranges(BIQUAD.replace("scratch >= -1 && scratch <= 1",
                                            "!(scratch < -1 || scratch > 1)")
                             .replace("assert(y <= 100);", ""))
        self.assertEqual((ranges["a"]["low"], ranges["a"]["high"]), ("", ""))

    def test_a_range_covers_every_call_of_an_assertion(self) -> None:
        source = ("static void check(int y) { assert(y <= 1000); }\n"
                  "int main(void) { for (;;) { unsigned char u = unknown();\n"
                  "  check(u + 1); check(OTHER); } }\n")
        self.assertNotIn("y", self.ranges(source.replace("OTHER", "900")))
        both = self.ranges(source.replace("OTHER", "u + 500"))["y"]
        self.assertEqual((both["low"], both["high"]), ("1", "755"))

    def test_state_behind_a_handle_is_named_by_it(self) -> None:
        ranges = self.ranges(
            "#include <stdlib.h>\nstruct clock { int tick; };\n"
            "static void create(struct clock **c) { *c = calloc(1, sizeof **c); }\n"
            "int main(void) { struct clock *c; create(&c);\n"
            "  for (;;) c->tick = c->tick < 9 ? c->tick + 1 : 0; }\n")
        self.assertEqual(ranges["c->tick"]["high"], "9")
