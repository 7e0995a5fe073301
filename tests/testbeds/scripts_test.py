"""What the test beds' scripts promise of themselves."""
import os
import signal
import unittest
from pathlib import Path

from support import CommandTest, process_status

BEDS = Path(__file__).resolve().parents[2] / "tools" / "testbeds"
UNAVAILABLE = 77


def descendants(pid):
    children = [int(name) for name in os.listdir("/proc")
                if name.isdigit() and (process_status(name) or [0, 0])[1] == str(pid)]
    return children + [grandchild for child in children for grandchild in descendants(child)]


def machine():
    """What a test bed must leave as it is."""
    return (os.uname().nodename, sorted(os.listdir("/sys/class/net")), Path("/etc/hosts").read_text(),
            Path("/proc/self/mounts").read_text())


class Promises:
    def begin(self, *words):
        """Starts a command whose first line is "up"."""
        job = self.start(*words)
        if job.stdout.readline() != "up\n":
            result = self.finish(job)
            if result.returncode == UNAVAILABLE:
                self.skipTest(result.stderr.strip())
            self.fail(result.stderr)
        return job

    def test_one_runs_beside_another_and_a_killed_one_leaves_nothing(self):
        before = machine()
        first = self.begin("sh", "-c", "echo up; sleep 300")
        word = "it's \"$HOME\", * and\na line"
        second = self.finish(self.begin(*self.flags, "sh", "-c", self.script, word))
        self.assertEqual((second.returncode, second.stderr), (3, word))
        self.check_files()

        processes = descendants(first.pid)
        self.assertGreater(len(processes), 1)
        first.send_signal(signal.SIGKILL)
        self.wait_until(lambda: not any(map(process_status, processes)))
        self.finish(first)
        self.assertEqual(machine(), before)

    def test_missing_packages_skip(self):
        result = self.call("true", env={"XDG_CACHE_HOME": str(self.folder)})
        self.assertEqual(result.returncode, UNAVAILABLE)
        self.assertIn("skipped: ", result.stderr)


class SlurmTest(Promises, CommandTest):
    program = BEDS / "slurm"
    flags = []
    script = 'echo up; srun -N 2 hostname >hosts; printf %s "$0" >&2; exit 3'

    def check_files(self):
        self.assertCountEqual((self.folder / "hosts").read_text().split(), ["n1", "n2"])


class VerbsTest(Promises, CommandTest):
    program = BEDS / "verbs"
    flags = ["--share", "kept, too"]
    script = 'echo up; ls /sys/class/infiniband | tee dropped >"kept, too/devices"; printf %s "$0" >&2; exit 3'

    def check_files(self):
        self.assertEqual(os.listdir(self.folder), ["kept, too"])
        self.assertEqual((self.folder / "kept, too/devices").read_text(), "rxe0\n")


if __name__ == "__main__":
    unittest.main()
