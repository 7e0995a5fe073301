"""Jobs on the verbs provider, over Soft-RoCE. Runs inside tools/testbeds/verbs."""
import contextlib
import os
import resource
import shutil
import signal
import unittest
from pathlib import Path

from bed import BedTest, Workloads, in_full, in_short
from support import GDI, PROBE


class VerbsBedTest(BedTest):
    # No job names it, so each shows that it is what `auto` picks between hosts.
    provider = "verbs"
    # gdi run gives survivors 3 s, which is less than GDI_TIMEOUT, and then names the dead rank itself.
    fates = "lost|killed by signal 9"

    def launcher(self):
        return [GDI, "run", "-n", 4, "--", "ranks-per-host", 2]

    def packets(self):
        return int(Path("/sys/class/infiniband/rxe0/ports/1/hw_counters/sent_pkts").read_text())

    def kill(self, host, pids):
        for pid in pids:
            with contextlib.suppress(ProcessLookupError):
                os.kill(pid, signal.SIGKILL)


class WorkloadTest(Workloads, VerbsBedTest):
    fabric_tests = "-Unpinned*"

    @in_full
    def test_one_host_may_name_the_provider_and_its_device(self):
        for interface in ("rxe0", "roce0"):
            output = self.on_ranks("routes", "-n", 2, "--provider", "verbs", launcher=[PROBE],
                                   env={"GDI_INTERFACE": interface})
            self.assertEqual(output.splitlines(), ["guest verbs mf", "guest verbs fm"])


class LockedMemoryTest(VerbsBedTest):
    def as_nobody(self, mebibytes, *flags):
        """Generates a graph as an ordinary user, who may lock so much."""
        self.folder.chmod(0o777)
        self.temporary.chmod(0o777)
        program = shutil.copy(GDI, self.folder)
        os.chmod(program, 0o755)
        resource.setrlimit(resource.RLIMIT_MEMLOCK, (mebibytes << 20,) * 2)
        return self.call("generate", f"{mebibytes}.db", "--scale", 6, "-n", 2, "--provider", "verbs", *flags,
                         program=program, user=65534, group=65534, extra_groups=[])

    def assert_names_the_limit(self, result):
        self.assertEqual(result.returncode, 1, result.stderr)
        self.assertRegex(result.stderr, r"\Agdi: .*`ulimit -l.*\n\Z")

    @in_short
    def test_limit_too_low_for_the_database_is_named(self):
        self.assert_names_the_limit(self.as_nobody(8, "--memory", "16M"))

    @in_full
    def test_limit_too_low_for_the_provider_is_named_at_whichever_step_it_is_met(self):
        for mebibytes in (1, 2, 4, 8):
            with self.subTest(mebibytes):
                result = self.as_nobody(mebibytes)
                if mebibytes == 1 or result.returncode != 0:
                    self.assert_names_the_limit(result)

    @in_full
    def test_default_size_fits_a_larger_limit(self):
        result = self.as_nobody(128)
        self.assertEqual(result.returncode, 0, result.stderr)


if __name__ == "__main__":
    unittest.main()
