"""The scripts' installing of packages, against a mock package manager, and their counting of tests."""
import json
import os
import shutil
import sys
import unittest
from pathlib import Path

from support import CommandTest

SCRIPTS = Path(__file__).resolve().parents[2] / "tools" / "scripts"


class PackageTest(CommandTest):
    def setUp(self):
        super().setUp()
        (self.folder / "tools/scripts").mkdir(parents=True)
        shutil.copy(SCRIPTS / "setup.sh", self.folder / "tools/scripts")
        self.write("tools/packages.txt", "# a note\nbuild here command:env\n\nbuild absent command:wanted\n"
                                         "lint other command:unwanted\n")
        # The only commands that the script can find.
        self.path = self.make_folder()
        for name in ("basename", "dirname", "env", "cp"):
            (self.path / name).symlink_to(shutil.which(name))

    def mock(self, name, script):
        (self.path / name).write_text(f"#!/bin/sh\n{script}\n")
        (self.path / name).chmod(0o755)

    def mock_apt(self, on_install):
        self.mock("sudo", 'echo sudo >>calls; exec "$@"')
        self.mock("apt-get", f'echo "$*" >>calls; case $* in *install*) {on_install};; esac')

    def need(self):
        return self.call("-c", "set -euo pipefail; source tools/scripts/setup.sh; need_packages build test",
                         program=shutil.which("bash"),
                         env={"PATH": str(self.path), "BASH_ENV": "", "XDG_CACHE_HOME": str(self.folder)})

    def test_installs_only_what_is_missing_and_only_once(self):
        self.mock_apt('cp "$0" "$PATH/wanted"')
        first = self.need()
        self.assertEqual(first.returncode, 0, first.stderr)
        self.assertIn("installing missing packages: absent\n", first.stderr)
        self.assertEqual(self.need().stderr, "")
        sudo = "sudo\n" if os.geteuid() else ""
        self.assertRegex((self.folder / "calls").read_text(),
                         rf"\A{sudo}.* update\n{sudo}.* install -y --no-install-recommends absent\n\Z")

    def test_failed_installation_stops_the_script(self):
        self.mock_apt("exit 100")
        result = self.need()
        self.assertEqual(result.returncode, 1)
        self.assertIn("could not install: absent", result.stderr)

    def test_daemons_are_unpacked_once_and_never_installed(self):
        self.write("tools/packages.txt", "build daemon unpacked\nbuild unknown unpacked\n")
        for name in ("mkdir", "mktemp", "mv", "rm"):
            (self.path / name).symlink_to(shutil.which(name))
        self.mock("apt-get", f'echo "$*" >>{self.folder}/calls; case $* in *daemon) echo >a.deb;; *) exit 100;; esac')
        self.mock("dpkg-deb", 'mkdir "$3" && cp "$2" "$3/program"')
        for _ in range(2):
            result = self.need()
            self.assertEqual(result.returncode, 0, result.stderr)
            self.assertIn("could not unpack unknown", result.stderr)
        calls = (self.folder / "calls").read_text().splitlines()
        self.assertEqual([call.split()[-2:] for call in calls if "download" in call],
                         [["download", name] for name in ("daemon", "unknown", "unknown")])
        cache = self.folder / "gdi-fabric/packages"
        self.assertEqual(sorted(cache.rglob("*")), [cache / "daemon", cache / "daemon/program"])

    def test_elsewhere_it_lists_what_is_missing(self):
        result = self.need()
        self.assertEqual(result.returncode, 1)
        self.assertRegex(result.stderr, "install these packages.*: absent\n")


class SummaryTest(CommandTest):
    def summary(self, *tests):
        log = "".join(json.dumps(dict(name="a", result=result, stdout=text)) + "\n" for result, text in tests)
        return self.call(SCRIPTS / "summarise_tests.py", self.write("log", log), program=sys.executable)

    def test_counts_the_cases_inside_programs(self):
        result = self.summary(("OK", "[==========] 5 tests from 2 test suites ran.\n[  SKIPPED ] 1 test, listed"),
                              ("OK", "Ran 9 tests in 1s\n\nOK (skipped=2)"), ("OK", ""), ("SKIP", ""))
        self.assertEqual((result.returncode, result.stdout.splitlines()[-1]), (0, "12 passed, 0 failed, 4 skipped"))

    def test_failure_counts_whatever_the_program_printed(self):
        result = self.summary(("FAIL", "Ran 2 tests in 1s\n\nOK\na leak"), ("TIMEOUT", ""))
        self.assertEqual((result.returncode, result.stdout.splitlines()[-1]), (1, "2 passed, 2 failed, 0 skipped"))
        self.assertIn("a leak", result.stdout)

    def test_running_nothing_is_a_failure(self):
        self.assertEqual(self.summary().returncode, 1)


if __name__ == "__main__":
    unittest.main()
