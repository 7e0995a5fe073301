"""What a program of the C interface sees when a rank dies, is slow, or makes another call. See casualty.cpp."""
import os
import signal
import time
import unittest

from support import CommandTest, process_status

CASUALTY = os.path.abspath(os.environ["GDI_TEST_CASUALTY"])
PROVIDERS = ("mapped", "sockets", "tcp", "shm")
RANKS = 3
NOT_SAME, RANK_LOST, OUTCOME_UNKNOWN = 40, 129, 130
PROMISED_SECONDS = 10


class SceneTest(CommandTest):
    def begin(self, scene, provider):
        # Each job needs a temporary folder to itself, where several run at once.
        return self.start("run", "-n", RANKS, "--provider", provider, "--", CASUALTY, scene,
                          env={"TMPDIR": str(self.make_folder())})

    def reports(self, job, ranks, succeeds):
        """The line that each of so many ranks printed before it finalized."""
        result = self.finish(job)
        lines = result.stdout.splitlines()
        self.assertEqual(result.returncode == 0, succeeds, result)
        self.assertEqual((lines.count("finalized"), len(lines)), (ranks, 2 * ranks), result)
        return [line for line in lines if line != "finalized"]

    def assert_fine(self, job):
        self.assertEqual(self.reports(job, RANKS, succeeds=True), ["fine"] * RANKS)


class DeathTest(SceneTest):
    def assert_others_name_it(self, scene):
        for provider in PROVIDERS:
            with self.subTest(provider):
                start = time.monotonic()
                for line in self.reports(self.begin(scene, provider), RANKS - 1, succeeds=False):
                    self.assertRegex(line, rf"^error ({RANK_LOST}|{OUTCOME_UNKNOWN}): .*\brank 1\b")
                self.assertLess(time.monotonic() - start, PROMISED_SECONDS)

    def test_at_start_up(self):
        self.assert_others_name_it("start")

    def test_in_a_transaction(self):
        self.assert_others_name_it("transaction")

    def test_holding_a_read_lock(self):
        self.assert_others_name_it("read-lock")

    def test_holding_a_write_lock(self):
        self.assert_others_name_it("write-lock")

    def test_among_commits(self):
        self.assert_others_name_it("commits")

    def test_among_collectives(self):
        self.assert_others_name_it("collective")


class DisagreementTest(SceneTest):
    def test_different_arguments_fail_the_call_on_all_ranks_and_the_job_goes_on(self):
        for provider in PROVIDERS:
            with self.subTest(provider):
                self.assert_fine(self.begin("arguments", provider))

    def test_different_collectives_fail_on_all_ranks(self):
        for provider in PROVIDERS:
            with self.subTest(provider):
                for line in self.reports(self.begin("calls", provider), RANKS, succeeds=False):
                    self.assertRegex(line, rf"^error {NOT_SAME}: ")


class StopTest(SceneTest):
    def test_rank_that_is_stopped_for_five_seconds_is_not_lost(self):
        jobs = [self.begin("stopped", provider) for provider in PROVIDERS]
        # The other ranks print nothing before the stopped one goes on.
        stopped = [int(job.stdout.readline()) for job in jobs]
        self.wait_until(lambda: all(process_status(process)[0] == "T" for process in stopped))
        time.sleep(5)
        for process in stopped:
            os.kill(process, signal.SIGCONT)
        for job in jobs:
            self.assert_fine(job)


class LongComputationTest(SceneTest):
    def test_rank_that_computes_for_a_minute_is_not_lost(self):
        for job in [self.begin("computing", provider) for provider in PROVIDERS]:
            self.assert_fine(job)


if __name__ == "__main__":
    unittest.main()
