"""The installed product, the Debian package and a build from git, all away from the checkout."""

import os
import shutil
import unittest
from pathlib import Path

from harness import INVGEN, PROVED, ROOT, CommandTest

BUILD = Path(INVGEN).parents[1]


class Package(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        shutil.copytree(ROOT / "test" / "package" / "consumer", self.directory / "consumer")

    def configure(self, *options: str) -> None:
        self.call("cmake", "-S", "consumer", "-B", "build", "-G", "Ninja", *options, expect=0)

    def assert_consumer_works(self) -> None:
        self.call("cmake", "--build", "build", expect=0)
        output = self.call("build/client", "consumer/counter.c", expect=PROVED).stdout
        self.assertEqual(output, "line 10: ticks <= 10\n")
        output = self.call("ctest", "--test-dir", "build", expect=0).stdout
        self.assertRegex(output, r"invgen\.firmware\.counter\.c \.* +Passed")
        self.assertRegex(output, r"invgen\.firmware\.plain\.c \.*\*+Skipped")
        self.configure("-DLIMIT=11")
        result = self.call("ctest", "--test-dir", "build", "--output-on-failure")
        self.assertNotEqual(result.returncode, 0)
        self.assertIn("refuted: ticks <= 10", result.stdout)

    def test_install(self) -> None:
        self.call("cmake", "--install", BUILD, "--prefix", "first", expect=0)
        prefix = (self.directory / "first").rename(self.directory / "moved")
        self.assertTrue(self.exists("moved/share/man/man1/invgen.1"))
        for file in prefix.rglob("*.cmake"):
            self.assertNotIn(f"{ROOT}/", file.read_text(), file)
        self.configure(f"-DCMAKE_PREFIX_PATH={prefix}", "-DLIMIT=10")
        self.assert_consumer_works()

    def test_debian_package(self) -> None:
        self.call("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.directory, expect=0)
        (package,) = self.directory.glob("invgen_*.deb")
        depends = self.call("dpkg-deb", "--field", package, "Depends", expect=0).stdout
        for name in ["libclang-common-19-dev", "libz3", "libflint"]:
            self.assertIn(name, depends)
        self.call("dpkg-deb", "--extract", package, "root", expect=0)
        self.call("root/usr/bin/invgen", "consumer/counter.c", "--", "-DLIMIT=10", expect=PROVED)

    @unittest.skipUnless((ROOT / ".git").exists(), "not a git checkout")
    def test_from_git(self) -> None:
        """The last commit, through FetchContent. Compiling it again takes minutes, so is opt-in."""
        commit = self.call("git", "-C", ROOT, "rev-parse", "HEAD", expect=0).stdout.strip()
        self.configure(f"-DINVGEN_URL={ROOT.as_uri()}", f"-DINVGEN_COMMIT={commit}", "-DLIMIT=10")
        tests = self.call("ctest", "--test-dir", "build", "--show-only", expect=0).stdout
        self.assertIn("Total Tests: 2", tests)
        if os.environ.get("INVGEN_SLOW_TESTS"):
            self.assert_consumer_works()
