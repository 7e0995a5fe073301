"""What the tests of the gdi command share.

    class InfoTest(CommandTest):
        def test_counts_edges(self):
            graph = self.write("a.txt", "1 2\\n")
            self.assertEqual(self.json("info", graph, "-n", 2)["edges"], 1)
            self.assertIn("b.txt", self.error("info", "b.txt"))

Every command runs in the test's own folder, and must leave no process and no temporary file.
"""
import contextlib
import json
import os
import signal
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

GDI = os.path.abspath(os.environ["GDI_TEST_COMMAND"])
PROBE = os.path.abspath(os.environ["GDI_TEST_PROBE"])
# Only a hang takes this long.
PATIENCE = 120


def process_status(pid):
    """The fields of /proc/PID/stat from the state on, or None for a process that has ended."""
    try:
        fields = Path(f"/proc/{pid}/stat").read_text(errors="replace").rpartition(")")[2].split()
    except OSError:
        return None
    return fields if fields and fields[0] not in "ZX" else None


def processes_in_session(session):
    statuses = ((int(name), process_status(name)) for name in os.listdir("/proc") if name.isdigit())
    return [pid for pid, fields in statuses if fields and int(fields[3]) == session]


class CommandTest(unittest.TestCase):
    program = GDI

    def setUp(self):
        self.folder = self.make_folder()
        self.temporary = self.make_folder()

    def make_folder(self):
        folder = tempfile.TemporaryDirectory(prefix="gdi-test-")
        self.addCleanup(folder.cleanup)
        return Path(folder.name)

    def write(self, name, content):
        path = self.folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def data(self, name):
        """A file or folder of the published test data. Skips the test without it."""
        folder = os.environ.get("GDI_TEST_DATA")
        if not folder or not Path(folder, name).exists():
            self.skipTest(f"{name} is not in GDI_TEST_DATA")
        return Path(folder, name)

    def start(self, *words, program=None, env=None, **options):
        """Starts the command in a session of its own. Other options are those of Popen."""
        inherited = {name: value for name, value in os.environ.items()
                     if not name.startswith(("PMIX_", "SLURM_", "GDI_PROVIDER"))}
        defaults = dict(stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE, cwd=self.folder,
                        encoding="utf-8", start_new_session=True)
        job = subprocess.Popen([str(word) for word in (program or self.program, *words)],
                               env={**inherited, "TMPDIR": str(self.temporary), "GDI_PROGRESS": "off", **(env or {})},
                               **{**defaults, **options})
        self.addCleanup(self.abandon, job)
        return job

    @staticmethod
    def abandon(job):
        if job.poll() is None:
            os.killpg(job.pid, signal.SIGKILL)
        with contextlib.suppress(BrokenPipeError), job:
            pass

    def finish(self, job, stdin=None):
        out, err = job.communicate(stdin, timeout=PATIENCE)
        self.assertEqual(processes_in_session(job.pid), [], "processes were left")
        self.assertEqual(os.listdir(self.temporary), [], "temporary files were left")
        return subprocess.CompletedProcess(job.args, job.returncode, out, err)

    def call(self, *words, stdin=None, **options):
        """Runs the command to its end, and gives returncode, stdout and stderr."""
        if stdin is not None:
            options["stdin"] = subprocess.PIPE
        return self.finish(self.start(*words, **options), stdin)

    def output(self, *words, **options):
        """The standard output of a command that must succeed."""
        result = self.call(*words, **options)
        self.assertEqual(result.returncode, 0, result.stderr)
        return result.stdout

    def json(self, *words, **options):
        return json.loads(self.output(*words, "--json", **options))

    def error(self, *words, status=1, **options):
        """The message of a command that must fail with that status and exactly one line."""
        result = self.call(*words, **options)
        self.assertEqual(result.returncode, status, result.stderr)
        self.assertRegex(result.stderr, r"\Agdi: .+\n\Z")
        return result.stderr[len("gdi: "):-1]

    def wait_until(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            self.assertLess(time.monotonic(), deadline, "gave up waiting")
            time.sleep(0.01)
