"""Runs the examples in README.md and docs/, and keeps the manuals in step with --help.

A fenced block whose first line is a comment with just a file name is saved under that name.
In a `console` block each `$` line is run, and its output must have the verdicts and summary that
the page shows; notes may differ. In an `sh` block, each call of invgen on files that exist is run,
and must not end in an error.
"""

import re
import shlex

from harness import ERROR, INVGEN, ROOT, CommandTest

BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
FILE_NAME = re.compile(r"(?://|;) (\S+\.(?:c|h|smt2))\n")
CALL = re.compile(r"^(?:tools/dev run|build/bin/invgen|invgen)(?= )")
VERDICT = re.compile(r": (proved|refuted|unknown|error): |^\d+ proved|^(unsat|sat|unknown)$")
HOST = re.compile(r"(?<=arithmetic\) for )\S+-linux-gnu")


class Docs(CommandTest):
    def run_line(self, line: str) -> tuple[int, str]:
        result = self.call("bash", "-c", f"exec 2>&1; {CALL.sub(shlex.quote(INVGEN), line)}")
        return result.returncode, result.stdout

    def run_session(self, session: str) -> None:
        for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", session, re.MULTILINE):
            if not CALL.match(command) and command.startswith(("tools/dev", "benchmarks/", "sudo")):
                continue
            status, output = self.run_line(command)
            expected = list(filter(VERDICT.search, shown.splitlines()))
            if CALL.match(command) and ": error: " not in shown:
                self.assertNotEqual(status, ERROR, f"{command}\n{output}")
            for line in expected:
                self.assertIn(HOST.sub("", line), HOST.sub("", output).splitlines(), command)

    def run_script(self, script: str) -> None:
        for line in filter(CALL.match, script.splitlines()):
            inputs = re.findall(r" ([^-\s]\S*\.(?:c|smt2))\b", line.partition(">")[0])
            if inputs and all(map(self.exists, inputs)):
                status, output = self.run_line(line)
                self.assertNotEqual(status, ERROR, f"{line}\n{output}")

    def test_examples(self) -> None:
        for page in [*ROOT.glob("README.md"), *sorted(ROOT.glob("docs/*.md"))]:
            with self.subTest(page.name):
                self.setUp()
                self.call("cp", "-r", ROOT / "benchmarks", *ROOT.glob("docs"),
                          *ROOT.glob("examples"), ".", expect=0)
                for language, text in BLOCK.findall(page.read_text(encoding="utf-8")):
                    if name := FILE_NAME.match(text):
                        self.write(name[1], text)
                    elif language == "console":
                        self.run_session(text)
                    elif language == "sh":
                        self.run_script(text)

    def test_links_lead_somewhere(self) -> None:
        for page in [*ROOT.glob("README.md"), *ROOT.glob("docs/*.md")]:
            prose = re.sub("`[^`]*`", "", BLOCK.sub("", page.read_text(encoding="utf-8")))
            for target in re.findall(r"\]\(([^):#]+)[#)]", prose):
                self.assertTrue((page.parent / target).exists(), f"{page.name}: {target}")

    def test_every_option_is_documented(self) -> None:
        options = set(re.findall(r"--[a-z][a-z-]+", self.invgen("--help", expect=0).stdout))
        self.assertIn("--timeout", options)
        for manual in ["docs/command-line.md", "tools/invgen/invgen.1"]:
            text = (ROOT / manual).read_text(encoding="utf-8").replace("\\-", "-")
            self.assertEqual({option for option in options if option not in text}, set(), manual)
