"""How ranks find each other, and what they learn when one is lost at the start."""
import unittest

from support import GDI, PROBE, CommandTest


def everyone(ranks):
    return [f"{rank} of {ranks}" for rank in range(ranks)]


class ExchangeTest(CommandTest):
    program = PROBE

    def test_every_rank_gets_every_ranks_bytes(self):
        for ranks in (1, 2, 3, 8):
            with self.subTest(ranks=ranks):
                lines = self.output("run", "-n", ranks, PROBE, "exchange", "--rounds", 10, program=GDI).splitlines()
                self.assertCountEqual(lines, everyone(ranks))

    def test_values_may_be_large(self):
        self.assertCountEqual(self.output("exchange", "-n", 3, "--unit", 200000).splitlines(), everyone(3))

    def test_a_script_may_run_one_program_after_another(self):
        script = '"$0" exchange && "$0" exchange --unit 7'
        lines = self.output("run", "-n", 3, "sh", "-c", script, PROBE, program=GDI).splitlines()
        self.assertCountEqual(lines, everyone(3) * 2)

    def test_without_a_launcher_there_is_one_rank(self):
        self.assertEqual(self.output("exchange"), "0 of 1\n")

    def test_stale_launcher_variables_are_an_error(self):
        self.assertIn("unset PMIX_NAMESPACE", self.error("exchange", env={"PMIX_NAMESPACE": "old", "PMIX_RANK": "0"}))


class SlurmTest(CommandTest):
    program = PROBE
    job = {"SLURM_NTASKS": "4", "SLURM_PROCID": "0"}
    step = {**job, "SLURM_STEP_ID": "0", "SLURM_STEP_NUM_TASKS": "4"}

    def test_step_without_pmix_names_the_flag_once(self):
        self.assertIn("--mpi=pmix", self.error("exchange", env=self.step))
        self.assertIn("--mpi=pmix", self.error("exchange", "-n", 2, env=self.step))
        other = self.call("exchange", env={**self.step, "SLURM_PROCID": "3"})
        self.assertEqual((other.returncode, other.stdout, other.stderr), (1, "", ""))

    def test_batch_script_interactive_shell_and_lone_task_are_one_rank(self):
        for env in (self.job, {**self.job, "SLURM_STEP_ID": "4294967290"}, {**self.step, "SLURM_STEP_NUM_TASKS": "1"}):
            self.assertEqual(self.output("exchange", env=env), "0 of 1\n")

    def test_batch_script_may_launch_ranks(self):
        self.assertCountEqual(self.output("exchange", "-n", 2, env=self.job).splitlines(), everyone(2))


class LossTest(CommandTest):
    def survivors_error(self, *flags):
        """The shell round rank 0 makes it print its own error, ahead of the launcher's."""
        script = '[ $PMIX_RANK = 0 ] || exec "$@"; "$@"; exit $?'
        result = self.call("run", "-n", 3, "sh", "-c", script, "sh", PROBE, "exchange", "--victim", 1, *flags)
        self.assertNotEqual(result.returncode, 0)
        return result.stderr.splitlines()[0]

    def test_killed_rank_is_named(self):
        for moment in ([], ["--before", 0], ["--before", 2]):
            with self.subTest(moment):
                self.assertIn("gdi: rank 1 was lost: it was killed by signal 9", self.survivors_error(*moment))

    def test_rank_that_quits_with_success_is_named(self):
        for moment in ([], ["--before", 1]):
            with self.subTest(moment):
                self.assertIn("gdi: rank 1 was lost: it exited with status 0",
                              self.survivors_error("--fate", "quit", *moment))

    def test_rank_killed_while_connecting_or_in_a_fence_is_named(self):
        for microseconds in range(1, 40000, 2500):
            with self.subTest(microseconds=microseconds):
                self.assertIn("gdi: rank 1 was lost",
                              self.survivors_error("--fate", "alarm", "--delay", microseconds, "--rounds", 100000))


if __name__ == "__main__":
    unittest.main()
