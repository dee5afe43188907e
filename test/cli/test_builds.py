"""Compilation databases that build a file twice, or hold other languages."""

import json

from harness import ERROR, PROVED, REFUTED, CommandTest


class Builds(CommandTest):
    def database(self, *commands: str) -> None:
        self.write("compile_commands.json", json.dumps([
            {"directory": ".", "file": command.split()[-1], "command": command}
            for command in commands]))

    def test_each_way_of_building_is_checked(self) -> None:
        self.write("a.c", "int main(void) { assert(N == 1); }")
        self.database("gcc -DN=1 -o a.o -c a.c", "gcc -DN=1 -g -o b.o -c a.c")
        self.assertIn("1 proved", self.invgen("-p", ".", expect=PROVED).stdout)
        self.database("gcc -DN=1 -c a.c", "gcc -DN=2 -c a.c")
        result = self.invgen("-p", ".", expect=REFUTED)
        self.assertIn("build 2 of 2 of this file: gcc -DN=2", result.stdout + result.stderr)
        self.invgen("-p", ".", "a.c", expect=REFUTED)

    def test_cxx_is_named(self) -> None:
        self.write("a.c", "int main(void) { assert(1); }")
        self.write("b.cpp", "int f() { return 0; }")
        self.database("gcc -c a.c", "g++ -c b.cpp", "gcc -c start.S")
        result = self.invgen("-p", ".", expect=PROVED)
        self.assertRegex(result.stdout + result.stderr, r"b\.cpp: warning: .*C\+\+")
        self.assertIn("C++", self.invgen("b.cpp", expect=ERROR).stdout)
        self.invgen("-p", ".", "b.cpp", expect=ERROR)
