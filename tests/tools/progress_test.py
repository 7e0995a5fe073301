"""Progress on standard error. GDI_PROGRESS=0 shows every stage at once, so nothing here depends on speed."""
import contextlib
import fcntl
import os
import pty
import re
import select
import struct
import subprocess
import termios
import unittest

from support import GDI, PATIENCE, CommandTest

AT_ONCE = {"GDI_PROGRESS": "0", "TERM": "xterm"}
ERASED = "\r\x1b[K"
COLUMNS = 60


class ProgressTest(CommandTest):
    def setUp(self):
        super().setUp()
        self.write("e.txt", "1 2\n2 3\n")

    def start_on_terminal(self, *words, env=AT_ONCE, **options):
        self.screen, terminal = pty.openpty()
        self.addCleanup(os.close, self.screen)
        fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack("4H", 24, COLUMNS, 0, 0))
        self.shown = b""
        try:
            return self.start(*words, env=env, stdout=terminal, stderr=terminal, **options)
        finally:
            os.close(terminal)

    def watch(self, until=None):
        """All that the terminal has got, once that holds the text, or once the last process has left it."""
        with contextlib.suppress(OSError):
            while not until or until.encode() not in self.shown:
                self.assertTrue(select.select([self.screen], [], [], PATIENCE)[0], self.shown)
                self.shown += os.read(self.screen, 4096)
        return self.shown.decode()

    def on_terminal(self, *words, **options):
        job = self.start_on_terminal(*words, **options)
        shown = self.watch()
        self.finish(job)
        return shown

    def stages(self, *words):
        result = self.call(*words, env=AT_ONCE)
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertRegex(result.stderr, r"\A(gdi: \[\d+:\d\d\] [^\r\x1b\n]+\n)+\Z")
        stages = re.findall(r"\] (.*?)(?:: \d+%)?\n", result.stderr)
        # A slow stage has several lines.
        return [stage for stage, before in zip(stages, [None, *stages]) if stage != before]

    def test_a_log_gets_plain_lines_from_one_rank(self):
        loading = ["linking the edges", "reserving memory", "building the graph", "saving"]
        self.assertEqual(self.stages("import", "my.db", "--edges", "e.txt", "-n", 3),
                         ['opening "my.db"', "reading e.txt", *loading])
        self.assertEqual(self.stages("generate", "g.db", "--scale", 4),
                         ['opening "g.db"', "generating vertices", "generating edges", *loading])
        self.assertEqual(self.stages("export", "my.db", "out", "-n", 2)[-2:], ["writing vertices", "writing edges"])
        self.assertIn("running wcc", self.stages("algo", "wcc", "my.db"))

    def test_a_terminal_gets_a_bar_that_fits_and_is_gone_before_the_result(self):
        name = self.write("a" * 70, "1 2\n").name
        for ranks in 1, 2:
            bar, _, result = self.on_terminal("import", f"{ranks}.db", "--edges", name, "-n", ranks).partition(ERASED)
            self.assertRegex(bar, r"\r\[[# ]{20}\] +\d+% \d+:\d\d reading aaa")
            self.assertRegex(bar, rf"\A(\r[^\r\n\x1b]{{1,{COLUMNS - 1}}}\x1b\[K)+\Z")
            self.assertRegex(result, r"\Aa+: 1 row of edges.*\r\nAdded 2 vertices and 1 edge to .*\r\n\Z")

    def test_an_error_has_its_line_to_itself(self):
        for ranks in 1, 2:
            shown = self.on_terminal("import", "my.db", "--edges", "none", "-n", ranks)
            self.assertEqual(shown.rpartition(ERASED)[2], "gdi: none: no such file\r\n")

    def test_the_bar_comes_by_itself_while_work_waits(self):
        job = self.start_on_terminal("info", "-", "-n", 2, stdin=subprocess.PIPE,
                                     env={"GDI_PROGRESS": "", "TERM": "xterm"})
        self.assertIn("<=>", self.watch(until="opening"))
        self.assertEqual(self.finish(job, "1 2\n").returncode, 0)

    def test_work_that_ends_in_time_is_silent(self):
        for setting in "3600", "off":
            shown = self.on_terminal("export", "e.txt", "out", "-n", 2, env={**AT_ONCE, "GDI_PROGRESS": setting})
            self.assertEqual(shown, 'Wrote 3 vertices and 2 edges to "out"\r\n')
        self.assertIn("GDI_PROGRESS", self.error("info", "e.txt", env={"GDI_PROGRESS": "no"}, status=2))

    def test_a_rank_that_is_redirected_leaves_the_terminal_alone(self):
        shown = self.on_terminal("run", "--", "sh", "-c", '"$0" export e.txt out 2>&1 | cat >log', GDI)
        self.assertEqual(shown, "")
        self.assertIn("] reading e.txt", (self.folder / "log").read_text())


if __name__ == "__main__":
    unittest.main()
