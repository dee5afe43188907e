"""Quantified invariants are printed, written into the source, and saved in certificates."""

import json

from harness import CASES, PROVED, UNKNOWN, CommandTest

INCREMENT = r"""
/*@ requires 0 <= n <= 1000;
    requires \forall integer k; 0 <= k < n ==> v[k] < 100;
    assigns v[0 .. n - 1];
    ensures \forall integer k; 0 <= k < n ==> v[k] == \old(v[k]) + 1; */
void increment(int *v, int n) {
  for (int i = 0; i < n; i++)
    v[i] += 1;
}
"""

WALK = r"""
//@ requires n >= 0; ensures \forall integer k; 0 <= k < n ==> p[k] == 7;
void fill(int *p, int n) {
  while (n-- > 0)
    *p++ = 7;
}
"""


class QuantifiedInvariants(CommandTest):
    def test_annotations_are_read_back(self) -> None:
        self.invgen("--annotate=b.c", self.write("a.c", INCREMENT), expect=PROVED)
        annotated = self.read("b.c")
        self.assertIn(r"0 <= k && k < i ==> \at(v[k], Pre) == v[k] - 1;", annotated)
        self.assertIn("loop assigns i, v[0 .. n - 1];", annotated)
        self.invgen("b.c", expect=PROVED)

    def test_a_pointer_that_walks_is_spelled_by_its_distance(self) -> None:
        self.invgen("--annotate=b.c", self.write("a.c", WALK), expect=PROVED)
        self.assertIn(r"0 <= k && k < (p - \at(p, Pre)) ==> \at(p, Pre)[k] == 7", self.read("b.c"))
        self.invgen("b.c", expect=PROVED)

    def test_no_distance_is_from_a_pointer_that_is_set_later(self) -> None:
        source = WALK.replace("while", "int *start = p, *late = 0;\n  while").replace(
            "7;\n}", "7;\n  late = start;\n  //@ assert late == start;\n}")
        self.invgen("--annotate=b.c", self.write("a.c", source), expect=PROVED)
        self.assertNotRegex(self.read("b.c"), "loop invariant.*late")
        self.invgen("b.c", expect=PROVED)

    def test_a_witness_is_in_brackets(self) -> None:
        output = self.invgen(CASES / "contracts" / "array_maximum.c", expect=PROVED).stdout
        self.assertRegex(output, r"loop invariant: .*\(\\exists [^()]*\)")

    def test_a_certificate_holds_for_its_code_alone(self) -> None:
        self.invgen("--certificate=proof.json", self.write("a.c", INCREMENT), expect=PROVED)
        certificate = json.loads(self.read("proof.json"))
        self.write("b.c", INCREMENT.replace("v[i] += 1", "v[i] += i < 700"))
        for version in (certificate["invgen"], "0.0.1"):
            self.write("proof.json", json.dumps(certificate | {"invgen": version}))
            self.invgen("check", "a.c", "proof.json", expect=PROVED)
            self.invgen("check", "b.c", "proof.json", expect=UNKNOWN)
