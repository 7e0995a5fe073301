"""All of the specification's functions are there, and tested. Arguments: the library, the command, test programs."""
import os
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

INCLUDE = Path(__file__).resolve().parents[2] / "include"
LIBRARY, GDI, *PROGRAMS = (os.path.abspath(word) for word in sys.argv[1:])


def declared(header):
    return set(re.findall(r"^int (GDIX?_\w+)\(", (INCLUDE / header).read_text(), re.MULTILINE))


def output(*words, **options):
    return subprocess.run(words, check=True, stdout=subprocess.PIPE, text=True, **options).stdout


def unexercised(*commands):
    """The outcomes that none of these commands drew from a function of gdi.h."""
    with tempfile.NamedTemporaryFile("r") as calls:
        for command in commands:
            output(GDI, "run", "-n", "2", "--", *command, env={**os.environ, "GDI_TEST_CALLS": calls.name})
        seen = set(calls.read().splitlines())
    return {f"{name} {outcome}" for name in declared("gdi.h") for outcome in ("success", "error")} - seen


class FunctionsTest(unittest.TestCase):
    def test_the_header_declares_106(self):
        self.assertEqual(len(declared("gdi.h")), 106)

    def test_the_library_exports_the_declared_functions_and_nothing_else(self):
        symbols = (line.split() for line in output("nm", "-D", "--defined-only", LIBRARY).splitlines())
        exported = {name.partition("@")[0] for _, kind, name in symbols if kind != "A"}
        self.assertEqual(exported, declared("gdi.h") | declared("gdix.h"))

    def test_nothing_of_mpi_is_linked(self):
        self.assertNotRegex(output("ldd", LIBRARY, GDI), r"lib(mpi|open-pal|open-rte)")

    def test_the_tests_see_each_function_succeed_and_fail(self):
        self.assertEqual(unexercised(*([program, "--gtest_filter=-Large*"] for program in PROGRAMS)), set())

    def test_a_function_that_is_left_out_is_noticed(self):
        missing = unexercised([PROGRAMS[0], "--gtest_filter=Labels.*"])
        self.assertIn("GDI_CreateEdge success", missing)
        self.assertNotIn("GDI_CreateLabel error", missing)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
