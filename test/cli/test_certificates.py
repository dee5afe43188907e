"""`invgen check` accepts a proof that fits the code, and nothing else."""

import json
import re
from fractions import Fraction
from pathlib import Path
from typing import Any, Iterator

from harness import CASES, ERROR, PROVED, REFUTED, SAFE, UNKNOWN, UNSAFE, CommandTest

FIXTURES = Path(__file__).resolve().parent / "fixtures"


def members(value: Any, key: str) -> Iterator[Any]:
    """All values of that key, at any depth."""
    if isinstance(value, dict):
        if key in value:
            yield value[key]
        value = list(value.values())
    if isinstance(value, list):
        for each in value:
            yield from members(each, key)


class Certificates(CommandTest):
    def certify(self, source: str, *flags: str, expect: int = PROVED) -> Any:
        self.invgen("--certificate=proof.json", self.write("a.c", source), *flags, expect=expect)
        return json.loads(self.read("proof.json"))

    def check(self, source: str | Path, certificate: Any, expect: int) -> str:
        self.write("proof.json", json.dumps(certificate))
        return self.invgen("check", source, "proof.json", expect=expect).stdout

    def test_layout_and_comments_do_not_matter(self) -> None:
        certificate = self.certify(SAFE)
        self.write("b.c", "// Moved.\n\n" + SAFE.replace("  ", "\t").replace(";\n  ", "; "))
        self.assertIn("b.c:5:", self.check("b.c", certificate, PROVED))

    def test_an_edit_that_breaks_the_property(self) -> None:
        certificate = self.certify(SAFE)
        self.assertIn("rejected", self.check(self.write("a.c", UNSAFE), certificate, UNKNOWN))

    def test_a_renamed_variable(self) -> None:
        certificate = self.certify(SAFE)
        self.write("a.c", SAFE.replace("sum", "total"))
        self.assertIn("no variable 'sum'", self.check("a.c", certificate, UNKNOWN))

    def test_a_new_property_is_not_covered(self) -> None:
        certificate = self.certify(SAFE)
        self.write("a.c", SAFE + "void g(int x) { assert(x == x); }\n")
        output = self.check("a.c", certificate, UNKNOWN)
        self.assertRegex(output, r"a\.c:10:\d+: note: the certificate does not cover")
        self.assertIn("1 proved", output)

    def test_a_partial_certificate_passes_no_gate(self) -> None:
        certificate = self.certify(SAFE + "void g(int x) { assert(x); }\n", expect=REFUTED)
        self.assertIn("1 proved, 0 refuted, 1 unknown", self.check("a.c", certificate, UNKNOWN))

    def test_a_contradictory_precondition(self) -> None:
        certificate = self.certify(SAFE)
        self.check(self.write("a.c", SAFE.replace("<= 1000000", "<= -1")), certificate, ERROR)

    def test_a_changed_invariant(self) -> None:
        certificate = self.certify(SAFE)
        for polynomial in members(next(members(certificate, "invariant")), "polynomial"):
            polynomial.append(["-1", {}])
        self.assertIn("rejected", self.check("a.c", certificate, UNKNOWN))

    def test_a_missing_condition(self) -> None:
        certificate = self.certify(SAFE)
        next(members(certificate, "conditions")).pop()
        self.assertIn("missing", self.check("a.c", certificate, UNKNOWN))

    def test_damaged_files(self) -> None:
        certificate = self.certify(SAFE)
        text = self.read("proof.json")
        for damaged in [text[:len(text) // 2], "", "[]", "[" * 100000,
                        json.dumps({**certificate, "version": 3}),
                        text.replace('"induction"', '"trust"'), text.replace('"depth"', '"x"')]:
            self.write("proof.json", damaged)
            output = self.invgen("check", "a.c", "proof.json", expect=ERROR).stdout
            self.assertIn("proof.json: error: cannot read the certificate", output)

    def test_the_reading_of_floats_is_kept_and_shown(self) -> None:
        source = "void f(void) { double x = 0.1; assert(x + 0.2 == 0.3); }"
        certificate = self.certify(source, "--float=real")
        self.assertIn("(real arithmetic)", self.check("a.c", certificate, PROVED))
        self.invgen("check", "--float=ieee", "a.c", "proof.json", expect=UNKNOWN)

    def test_a_narrower_claim_gets_a_warning(self) -> None:
        for option in ["--float=real", "--data-model=ILP32", "--function=twice"]:
            with self.subTest(option):
                self.certify(SAFE, option)
                for name in ["text", "json", "sarif", "junit"]:
                    result = self.invgen("check", f"--format={name}", "a.c", "proof.json",
                                         expect=PROVED)
                    self.assertIn(f"give {option} if", result.stdout)
                self.invgen("check", "--strict", "a.c", "proof.json", expect=UNKNOWN)
                self.invgen("check", "--strict", option, "a.c", "proof.json", expect=PROVED)

    def test_a_changed_gram_entry(self) -> None:
        certificate = self.certify((FIXTURES / "filter.c").read_text())
        gram = next(members(certificate, "gram"))
        gram[0][0] = str(Fraction(gram[0][0]) + 10**9)
        self.assertIn("rejected", self.check("a.c", certificate, UNKNOWN))
        self.assertIn("found again", self.check("a.c", {**certificate, "invgen": "0.9"}, PROVED))

    def test_sums_of_squares_survive_another_order_of_variables(self) -> None:
        source = (CASES / "control" / "biquad_df1.c").read_text()
        certificate = self.certify(source)
        text = re.sub(r'"r(\d+)"', lambda name: f'"r{1000 - int(name[1])}"',
                      json.dumps(certificate))
        self.assertNotEqual(json.loads(text), certificate)
        self.assertNotIn("found again", self.check("a.c", json.loads(text), PROVED))

    def test_version_1_is_still_read(self) -> None:
        self.invgen("check", FIXTURES / "filter.c", FIXTURES / "filter.v1.json", expect=PROVED)
        for fixture in FIXTURES.glob("*.*.v1.json"):
            with self.subTest(fixture.name):
                group, name = fixture.name.split(".")[:2]
                self.invgen("check", CASES / group / f"{name}.c", fixture, expect=PROVED)

    def test_older_sums_of_squares_are_found_again(self) -> None:
        text = (FIXTURES / "filter.v1.json").read_text()
        certificate = json.loads(re.sub(r'"r(\d+)"', r'"r1\1"', text))
        self.assertIn("found again", self.check(FIXTURES / "filter.c", certificate, PROVED))

    def older(self, source: str) -> Any:
        return {**self.certify(source), "version": 1}

    def test_an_older_invariant_that_is_wrong(self) -> None:
        certificate = self.older(SAFE)
        self.assertIn("rejected", self.check(self.write("b.c", UNSAFE), certificate, UNKNOWN))
        next(members(certificate, "invariant"))[0].append(
            {"polynomial": [["-1", {"i": 1}], ["5", {}]], "relation": ">= 0"})
        self.assertIn("rejected", self.check("a.c", certificate, UNKNOWN))

    def test_an_older_variable_that_is_a_constant_now(self) -> None:
        loop = ("void f(int n) { assume(0 <= n && n <= 1000000); int i = 0, sum = 0;\n"
                "  while (i < %s) { i++; sum += 2; }\n  assert(sum == 2 * %s); }")
        certificate = self.older(loop % ("n", "n"))
        self.write("a.c", loop % (999999, 999999))
        self.assertIn("adapted", self.check("a.c", certificate, PROVED))
        self.check(self.write("a.c", loop % (999999, 999998)), certificate, UNKNOWN)

    def test_older_names_and_properties_in_another_order(self) -> None:
        certificate = self.older("""
            static int climb(int x) { while (unknown()) if (x < 9) x++; return x; }
            void f(int x) { assume(x > 20); int y = climb(0); assert(y <= 9); assert(x > y); }""")
        swapped = {'"x"': '"x#2"', '"x#2"': '"x"'}
        certificate = json.loads(re.sub('"x(#2)?"', lambda name: swapped[name[0]],
                                        json.dumps(certificate)))
        entry = certificate["entryPoints"]["f"]
        entry["properties"] = ["gone", *reversed(entry["properties"])]
        for proof in entry["proofs"]:
            proof["properties"] = [2 - number for number in proof["properties"]]
        self.assertIn("2 proved", self.check("a.c", certificate, PROVED))

    def test_an_interpolant(self) -> None:
        problem = CASES / "interpolation" / "four_ellipses.smt2"
        self.invgen("interpolate", "--certificate=proof.json", problem, expect=PROVED)
        certificate = json.loads(self.read("proof.json"))
        self.check(problem, certificate, PROVED)
        self.check(CASES / "interpolation" / "overlap.smt2", certificate, UNKNOWN)
        next(members(certificate, "gram"))[0][0] = "-1"
        self.check(problem, certificate, UNKNOWN)
