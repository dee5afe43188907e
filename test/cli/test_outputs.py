"""Report formats, and the files that a run writes."""

import json
import os
import pty
import subprocess
import unittest
from xml.etree import ElementTree

from harness import ERROR, HARD, INVGEN, PROVED, REFUTED, SAFE, UNSAFE, CommandTest

SARIF_SCHEMA = os.environ.get("INVGEN_SARIF_SCHEMA", "")
"""An absolute path. The npm package @microsoft/jest-sarif has the file, in lib/schemas."""

ODD_NAME = "a <&\"'> \x1b \udce9 é.c"
ODD_SOURCE = "void f(int x) { assert(x < 1 && x != '\"' /* \udce9 ]]> */ && x != '&'); }"


class Formats(CommandTest):
    def test_json(self) -> None:
        report = self.report(self.write("a.c", SAFE), self.write("b.c", UNSAFE), expect=REFUTED)
        self.assertEqual((report["version"], report["verdict"]), (1, "refuted"))
        self.assertEqual(report["summary"],
                         {"proved": 1, "refuted": 1, "unknown": 0, "errors": 0, "notChecked": 0,
                          "targets": [report["files"][0]["target"]]})
        proved, refuted = (file["properties"][0] for file in report["files"])
        self.assertEqual((proved["kind"], proved["location"]["line"]), ("postcondition", 3))
        self.assertTrue(proved["loops"][0]["invariants"])
        self.assertEqual(refuted["inputs"][0]["values"][0]["name"], "n")

    def test_sarif_has_what_github_needs(self) -> None:
        (self.directory / ".git").mkdir()
        self.write("src/a.c", SAFE)
        self.write("src/b c.c", UNSAFE)

        def run() -> str:
            return self.call("env", "-C", "src", INVGEN, "--format=sarif", "a.c", "b c.c",
                             expect=REFUTED).stdout

        (log,) = json.loads(run())["runs"]
        (result,) = log["results"]
        rules = {rule["id"]: rule for rule in log["tool"]["driver"]["rules"]}
        self.assertLessEqual({"shortDescription", "fullDescription", "help"},
                             rules[result["ruleId"]].keys())
        place = result["locations"][0]["physicalLocation"]
        self.assertEqual(place["artifactLocation"]["uri"], "src/b%20c.c")
        self.assertEqual(place["region"].keys(),
                         {"startLine", "startColumn", "endLine", "endColumn"})
        self.write("src/b c.c", "\n\n" + UNSAFE)
        (moved,) = json.loads(run())["runs"][0]["results"]
        self.assertEqual(moved["partialFingerprints"], result["partialFingerprints"])

    @unittest.skipUnless(SARIF_SCHEMA, "INVGEN_SARIF_SCHEMA does not name the schema")
    def test_sarif_is_valid(self) -> None:
        files = [self.write("a.c", HARD), self.write("b.c", UNSAFE), self.write("c.c", "?")]
        self.invgen("--timeout=3", "--format=sarif", "--output=out.sarif", *files, expect=ERROR)
        self.call("jsonschema", "--instance=out.sarif", SARIF_SCHEMA, expect=0)

    def test_junit(self) -> None:
        files = [self.write("a.c", SAFE), self.write("b.c", UNSAFE), self.write("c.c", "?")]
        root = ElementTree.fromstring(self.invgen("--format=junit", *files, expect=ERROR).stdout)
        self.assertEqual([root.get(key) for key in ["tests", "failures", "errors"]],
                         [str(len(root.findall(path)))
                          for path in [".//testcase", ".//failure", ".//error"]])
        self.assertEqual(root.get("failures"), "1")

    def test_names_and_source_text_are_escaped(self) -> None:
        self.write(ODD_NAME, ODD_SOURCE)

        def run(name: str) -> str:
            return self.invgen(f"--format={name}", ODD_NAME, expect=REFUTED).stdout

        self.assertNotIn("\x1b", run("text"))
        self.assertIn("'\"'", json.loads(run("json"))["files"][0]["properties"][0]["text"])
        self.assertIn("a%20%3C%26%22%27%3E%20%1B%20%E9%20%C3%A9.c", run("sarif"))
        self.assertEqual(ElementTree.fromstring(run("junit"))[0].get("name"),
                         "a <&\"'> \\x1b \\xe9 é.c")

    def on_terminal(self, **environment: str) -> bytes:
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        subprocess.run([INVGEN, self.write("a.c", SAFE)], cwd=self.directory, stdout=theirs,
                       stderr=theirs, env={"TERM": "xterm", **environment}, check=True)
        os.close(theirs)
        output = b""
        while b"arithmetic)" not in output:
            output += os.read(ours, 1024)
        return output

    def test_colour_and_progress_only_on_a_terminal(self) -> None:
        self.assertRegex(self.on_terminal(), rb"\[0/1\] a\.c.*\x1b\[1;32mproved")
        self.assertNotRegex(self.on_terminal(NO_COLOR="1"), rb"\x1b\[[0-9;]*m")
        result = self.invgen("a.c", expect=PROVED)
        self.assertNotIn("\x1b", result.stdout)
        self.assertEqual(result.stderr, "")


class Files(CommandTest):
    def test_output_replaces_standard_output(self) -> None:
        result = self.invgen("--format=json", "--output=out.json", self.write("a.c", SAFE),
                             expect=PROVED)
        self.assertEqual(result.stdout, "")
        self.assertEqual(json.loads(self.read("out.json"))["verdict"], "proved")
        self.assertEqual(sorted(os.listdir(self.directory)), ["a.c", "out.json"])

    def test_never_over_an_input(self) -> None:
        self.write("a.c", SAFE)
        os.symlink("a.c", self.directory / "soft.c")
        os.link(self.directory / "a.c", self.directory / "hard.c")
        for option in ["output", "annotate", "certificate", "replay", "plot"]:
            for name in ["./a.c", "soft.c", "hard.c"]:
                self.invgen(f"--{option}={name}", "a.c", expect=ERROR)
        self.assertEqual(self.read("a.c"), SAFE)

    def test_never_over_an_included_header(self) -> None:
        self.write("a.h", "#define N 1\n")
        self.invgen("--annotate=a.h", self.write("a.c", '#include "a.h"\n' + SAFE), expect=ERROR)
        self.assertEqual(self.read("a.h"), "#define N 1\n")

    def test_unwritable_outputs_are_errors(self) -> None:
        self.write("a.c", SAFE)
        for options in [["--output=none/out"], ["--output=."], ["--output=/dev/full"],
                        ["--output=same", "--annotate=same"]]:
            self.assertIn("cannot write", self.invgen(*options, "a.c", expect=ERROR).stderr)

    def test_a_file_with_nothing_to_say_is_left_alone(self) -> None:
        self.write("replay.c", "old")
        result = self.invgen("--replay=replay.c", self.write("a.c", SAFE), expect=PROVED)
        self.assertIn("no replay", result.stdout)
        self.assertEqual(self.read("replay.c"), "old")

    def assert_annotates(self, source: str) -> str:
        self.invgen("--annotate=out.c", self.write("a.c", source), expect=PROVED)
        annotated = self.read("out.c")
        rest = iter(annotated)
        self.assertTrue(all(letter in rest for letter in source), "only additions are allowed")
        self.call("cc", "-w", "-fsyntax-only", "out.c", expect=0)
        kinds = [each["kind"]
                 for each in self.report("out.c", expect=PROVED)["files"][0]["properties"]]
        self.assertIn("loop invariant", kinds)
        return annotated

    def test_annotate(self) -> None:
        self.assertIn("loop assigns", self.assert_annotates("// caf\udce9\n" + SAFE))

    def test_annotate_a_loop_with_few_runs(self) -> None:
        self.assert_annotates("int main(void) {\n  int x = 0, y = 10;\n"
                              "  while (x < y) { x += 2; y++; }\n  assert(x == y);\n}\n")

    def test_annotate_a_loop_that_is_inlined_twice(self) -> None:
        self.assert_annotates("""\
            static int climb(int x, int top) {
              while (unknown())
                if (x < top) x++;
              return x;
            }
            int main(void) {
              int low = climb(0, 5), high = climb(100, 200);
              assert(low <= 5 && high >= 100);
            }
            """)

    def answers_of_z3(self, option: str, source: str) -> set[str]:
        self.invgen(option, "--output=out.smt2", self.write("a.c", source), expect=PROVED)
        return set(self.call("z3", "out.smt2", expect=0).stdout.split())

    def test_emit_smt2(self) -> None:
        self.assertEqual(self.answers_of_z3("--emit=smt2", SAFE), {"unsat"})

    def test_emit_chc(self) -> None:
        loop = "int main(void) { int x = 0; while (unknown()) if (x < 5) x++; assert(x <= %d); }"
        self.assertEqual(self.answers_of_z3("--emit=chc", loop % 5), {"sat"})
        self.assertEqual(self.answers_of_z3("--emit=chc", loop % 4), {"unsat"})
