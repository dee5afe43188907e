"""`invgen check` accepts a proof that fits the code, and nothing else."""

import json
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
                        json.dumps({**certificate, "version": 2}),
                        text.replace('"induction"', '"trust"'), text.replace('"depth"', '"x"')]:
            self.write("proof.json", damaged)
            output = self.invgen("check", "a.c", "proof.json", expect=ERROR).stdout
            self.assertIn("proof.json: error: cannot read the certificate", output)

    def test_the_reading_of_floats_is_kept_and_shown(self) -> None:
        source = "void f(void) { double x = 0.1; assert(x + 0.2 == 0.3); }"
        certificate = self.certify(source, "--float=real")
        self.assertIn("(real arithmetic)", self.check("a.c", certificate, PROVED))
        self.invgen("check", "--float=ieee", "a.c", "proof.json", expect=UNKNOWN)

    def test_version_1_is_still_read(self) -> None:
        self.invgen("check", FIXTURES / "filter.c", FIXTURES / "filter.v1.json", expect=PROVED)

    def test_a_changed_gram_entry(self) -> None:
        certificate = json.loads((FIXTURES / "filter.v1.json").read_text())
        gram = next(members(certificate, "gram"))
        gram[0][0] = str(Fraction(gram[0][0]) + 10**9)
        self.assertIn("rejected", self.check(FIXTURES / "filter.c", certificate, UNKNOWN))

    def test_an_interpolant(self) -> None:
        problem = CASES / "interpolation" / "four_ellipses.smt2"
        self.invgen("interpolate", "--certificate=proof.json", problem, expect=PROVED)
        certificate = json.loads(self.read("proof.json"))
        self.check(problem, certificate, PROVED)
        self.check(CASES / "interpolation" / "overlap.smt2", certificate, UNKNOWN)
        next(members(certificate, "gram"))[0][0] = "-1"
        self.check(problem, certificate, UNKNOWN)
