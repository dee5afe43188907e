"""Runs on several files, and what a run leaves unchecked."""

import json
import os
from xml.etree import ElementTree

from harness import ERROR, INVGEN, PROVED, REFUTED, SAFE, UNKNOWN, UNSAFE, CommandTest

PROSE = "// Pre: the lock is held\n" + "void g(int x) { assert(x == x); }\n"


class SharedProperties(CommandTest):
    def callers(self, *arguments: str) -> list[str]:
        self.write("h.h", "static void g(int x) { assert(x > 0); }\n")
        return [self.write(f"d{index}/a.c", f'#include "../h.h"\nint main(void) {{ {call}; }}\n')
                for index, call in enumerate(arguments)]

    def test_one_verdict_for_each(self) -> None:
        output = self.invgen(*self.callers("g(1)", "g(0)", "g(2)"), expect=REFUTED).stdout
        self.assertIn("0 proved, 1 refuted", output)
        self.assertIn("1 proved", self.invgen(*self.callers("g(1)", "g(2)"), expect=PROVED).stdout)

    def test_what_another_file_checks_is_checked(self) -> None:
        output = self.invgen("--strict", *self.callers("", "g(1)"), expect=PROVED).stdout
        self.assertNotIn("not checked", output)

    def test_the_warning_for_what_is_not_checked_is_marked(self) -> None:
        report = self.report(self.write("a.c", PROSE), expect=PROVED)["files"][0]
        self.assertEqual([message["location"] for message in report["messages"]
                          if message["saysNotChecked"]], report["notChecked"])
        self.assertEqual(len(report["notChecked"]), 1)

    def test_what_another_file_reaches_is_reached(self) -> None:
        files = self.callers("int n = unknown(); if (n > 0 && n < 0) g(n)", "g(1)")
        self.assertNotIn("no run reaches", self.invgen(*files, expect=PROVED).stdout)


class Artifacts(CommandTest):
    def test_the_first_replay(self) -> None:
        files = [self.write("a.c", SAFE), self.write("b.c", UNSAFE), self.write("c.c", UNSAFE)]
        self.assertNotIn("no replay", self.invgen("--replay=r.c", *files, expect=REFUTED).stdout)
        self.assertIn("b.c:3:13: failed", self.read("r.c"))

    def test_one_certificate_for_all(self) -> None:
        files = [self.write("plain.c", "int x;"), self.write("a.c", SAFE),
                 self.write("b.c", SAFE.replace("sum", "total"))]
        self.invgen("--certificate=proof.json", *files, expect=PROVED)
        self.assertIn("2 proved", self.invgen("check", *files, "proof.json", expect=PROVED).stdout)
        self.invgen("check", *files, self.write("c.c", UNSAFE), "proof.json", expect=UNKNOWN)

    def test_annotate_takes_the_file_with_properties(self) -> None:
        files = [self.write("plain.c", "int x;"), self.write("a.c", SAFE)]
        self.invgen("--annotate=out.c", *files, expect=PROVED)
        self.assertIn("loop invariant", self.read("out.c"))
        self.invgen("--annotate=other.c", *files, self.write("b.c", SAFE), expect=ERROR)
        self.assertFalse(self.exists("other.c"))


class LinkedFiles(CommandTest):
    def database(self, **sources: str) -> None:
        self.write("compile_commands.json", json.dumps([
            {"directory": str(self.directory), "file": self.write(f"{name}.c", text),
             "command": f"cc -c {name}.c"} for name, text in sources.items()]))

    def test_the_database_may_be_a_pipe(self) -> None:
        self.database(a="int one(void);\nint main(void) { assert(one() == 1); }\n",
                      b="int one(void) { return 1; }\n")
        self.call("sh", "-c", 'cat compile_commands.json | "$0" -p /dev/stdin a.c', INVGEN,
                  expect=PROVED)

    def test_they_get_no_report_and_are_not_overwritten(self) -> None:
        self.database(a=SAFE, b=UNSAFE)
        self.assertEqual(len(self.report("-p", ".", "a.c", expect=PROVED)["files"]), 1)
        self.invgen("-p", ".", "--output=b.c", "a.c", expect=ERROR)

    def test_no_check_is_left_to_a_main_that_is_only_linked(self) -> None:
        self.database(a="void hook(void);\nvoid set(int v) { assert(v < 10); }\n"
                        "void start(void) { set(0); }\nvoid poll(void) { hook(); }\n",
                      b="void set(int), poll(void);\nvoid hook(void) { set(99); }\n"
                        "int main(void) { poll(); }\n")
        self.invgen("-p", ".", "a.c", expect=REFUTED)

    def test_one_that_cannot_be_read_is_a_doubt(self) -> None:
        os.mkfifo(self.directory / "never.h")
        self.database(a="void f(int x) { assert(x == x); }", b="?", c='#include "never.h"')
        output = self.invgen("-p", ".", "--timeout=3", "a.c", expect=PROVED).stdout
        self.assertRegex(output, r"(?s)warning: 'b\.c' is not linked.*warning: 'c\.c' is not")
        self.database(a=SAFE, b="?")
        self.invgen("-p", ".", "--strict", "a.c", expect=UNKNOWN)

    def test_only_those_in_use_count_as_not_checked(self) -> None:
        self.database(a="void g(int);\nvoid f(int x) { assert(x == x); g(x); }", b=SAFE, c=PROSE)
        self.assertIn("; 1 not checked", self.invgen("-p", ".", "a.c", expect=PROVED).stdout)
        self.invgen("-p", ".", "--strict", "--function=f", expect=UNKNOWN)
        self.invgen("-p", ".", "--strict", "--function=twice", expect=PROVED)
        self.invgen("-p", ".", "--strict", "b.c", expect=PROVED)


class Summary(CommandTest):
    def test_every_format_has_the_target_and_what_is_not_checked(self) -> None:
        arguments = [self.write("a.c", PROSE), "--", "--target=riscv32-unknown-elf"]

        def run(name: str, *flags: str, expect: int = PROVED) -> str:
            return self.invgen(f"--format={name}", *flags, *arguments, expect=expect).stdout

        self.assertRegex(run("text"), r"\n1 proved, 0 refuted, 0 unknown \(IEEE-754 arithmetic\) "
                         r"for riscv32\S*; 1 not checked\n$")
        for summary in [json.loads(run("json"))["summary"],
                        json.loads(run("sarif"))["runs"][0]["properties"]]:
            self.assertEqual((summary["notChecked"], summary["targets"][0][:7]), (1, "riscv32"))
        self.assertRegex(run("junit"), r'(?s)skipped="1".*"target" value="riscv32.*<skipped')

        self.assertIn("--strict fails the run", run("text", "--strict", expect=UNKNOWN))
        root = ElementTree.fromstring(run("junit", "--strict", expect=UNKNOWN))
        self.assertEqual((root.get("failures"), len(root.findall(".//failure"))), ("1", 1))
