"""Jobs on two Slurm nodes. Runs inside tools/testbeds/slurm."""
import json
import os
import re
import shutil
import subprocess
import time
import unittest
from pathlib import Path

from bed import CHECKERS, FABRIC_TEST, FULL, NOTING_PID, BedTest, Workloads, in_full, in_short, two_hosts
from support import GDI, PATIENCE, PROBE, processes_in_session

EXAMPLE = Path(__file__).resolve().parents[2] / "examples" / "pagerank.sbatch"
MPIRUN = shutil.which("mpirun.openmpi")
SRUN = ["srun", "--mpi=pmix", "-N", 2, "-n", 4]


def shell(*words):
    return subprocess.run([str(word) for word in words], check=True, stdout=subprocess.PIPE, text=True).stdout


class SlurmBedTest(BedTest):
    provider = "tcp"
    settings = {"GDI_PROVIDER": provider, "SLURM_CONF": os.environ["SLURM_CONF"]}

    def launcher(self):
        # Without --kill-on-bad-exit, so that the ranks must notice every loss themselves.
        return SRUN

    def packets(self):
        return int(Path("/sys/class/net/n2/statistics/rx_packets").read_text())

    def kill(self, host, pids):
        shell("on-node", host, "sh", "-c", 'kill -KILL "$@" 2>/dev/null || true', "sh", *pids)

    def finish(self, job, stdin=None):
        # Both srun and mpirun have helpers that outlive them by a moment.
        job.communicate(stdin, timeout=PATIENCE)
        self.wait_until(lambda: not processes_in_session(job.pid))
        return super().finish(job)


class WorkloadTest(Workloads, SlurmBedTest):
    race_scale = 10 if FULL else 2

    @in_full
    def test_sockets(self):
        env = {"GDI_PROVIDER": "sockets"}
        self.assertEqual(self.on_ranks(PROBE, "routes", env=env).splitlines(), two_hosts("sockets"))
        self.assert_passes(FABRIC_TEST, "*", 20, env=env)
        self.assert_passes(CHECKERS, "*Race.*", 8, env=env)

    @in_full
    def test_ranks_that_alternate_between_uneven_hosts(self):
        launcher = ["srun", "--mpi=pmix", "-N", 2, "-n", 5, "--distribution=cyclic"]
        self.assertEqual(self.on_ranks(PROBE, "routes", launcher=launcher).splitlines(),
                         (["n1 tcp mfmfm", "n2 tcp fmfmf"] * 3)[:5])
        self.assert_passes(CHECKERS, "*Race.*", 8, launcher=launcher)

    @in_short
    def test_example_batch_script(self):
        edges = self.write_edges(100)
        env = {**self.settings, "PATH": f"{os.path.dirname(GDI)}:{os.environ['PATH']}"}
        job = self.output("--parsable", "-o", "log", EXAMPLE, edges, "my.db", "scores.csv", program="sbatch", env=env)
        # sbatch --wait would sleep for up to 10 s.
        state = ("squeue", "--noheader", "--states=all", "--format=%T", "--jobs", job.strip())
        self.wait_until(lambda: shell(*state).strip() not in ("PENDING", "CONFIGURING", "RUNNING", "COMPLETING"))
        self.assertEqual(shell(*state), "COMPLETED\n", (self.folder / "log").read_text())
        self.output("algo", "pagerank", edges, "-o", "expected.csv")
        self.assertEqual((self.folder / "scores.csv").read_text(), (self.folder / "expected.csv").read_text())
        self.assertEqual(len(list((self.folder / "my.db").glob("checkpoint-*"))), 4)


class LossTest(SlurmBedTest):
    def cut(self):
        self.addCleanup(shell, "node-link", "mend")
        shell("node-link", "cut")

    def test_cut_link_ends_the_job_and_no_acknowledged_commit_is_lost(self):
        for number, provider in enumerate(["sockets", "tcp"] if FULL else ["tcp"]):
            env = {"GDI_TIMEOUT": "3", "GDI_PROVIDER": provider}
            with self.subTest(provider), self.ledger_at_work(number, env=env) as job:
                self.cut()
                start = time.monotonic()
                errors = self.assert_ends_naming(job, "2")
                seconds = time.monotonic() - start
                shell("node-link", "mend")
                print(f"{provider}: srun ended {seconds:.2f} s after the cut")
                # Each side blames the other, by the time-out that was set.
                self.assertIn(f"rank 2 was lost: rank 1 cannot reach it through {provider} (no answer for 2 s)", errors)
                self.assertIn(f"rank 0 was lost: rank 3 cannot reach it through {provider} (no answer for 2 s)", errors)

    @in_short
    def test_loss_of_the_first_node_is_told_by_the_second(self):
        job = self.launch(*NOTING_PID, PROBE, "routes", "--stay", env={"GDI_TIMEOUT": "3"})
        self.assertEqual([job.stdout.readline().strip() for _ in range(4)], two_hosts("tcp"))
        self.kill("n1", self.pids("01"))
        self.assertRegex(self.assert_ends_naming(job, "01"), "gdi: rank [01] was lost")

    @in_full
    def test_rank_that_dies_before_joining_does_not_hang_the_job(self):
        job = self.launch("sh", "-c", '[ $PMIX_RANK != 0 ] && exec "$@"', "sh", PROBE, "routes",
                          env={"GDI_TIMEOUT": "0.5"})
        self.assertIn("gdi: not all ranks arrived within 7.5 s", self.finish(job).stderr)

    @in_full
    def test_link_that_is_cut_from_the_start_does_not_hang_the_job(self):
        self.cut()
        job = self.launch(PROBE, "routes", env={"GDI_TIMEOUT": "0.5"})
        self.assertIn("gdi: not all ranks arrived within 7.5 s", self.finish(job).stderr)


class FirstDayTest(SlurmBedTest):
    def test_srun_without_pmix_names_the_flag_and_makes_no_database(self):
        for flags in ([], ["--mpi=pmi2"]) if FULL else ([],):
            message = self.failure(GDI, "generate", "my.db", "--scale", 4, launcher=["srun", *flags, "-N", 2, "-n", 4])
            self.assertIn("use srun --mpi=pmix", message)
            self.assertEqual(os.listdir(self.folder), [])

    @in_full
    def test_auto_does_not_fall_back_to_tcp(self):
        self.assertRegex(self.failure(PROBE, "routes", env={"GDI_PROVIDER": "auto"}), "no RDMA provider.*--provider")

    def local_disk(self):
        """A folder in whose place n2 has a disk of its own."""
        folder = self.folder / "local"
        folder.mkdir()
        shell("on-node", "n2", "mount", "-n", "-t", "tmpfs", "tmpfs", folder)
        self.addCleanup(shell, "on-node", "n2", "umount", "-n", folder)
        return folder

    @in_short
    def test_directory_that_a_node_cannot_see_is_refused_and_not_left_behind(self):
        disk = self.local_disk()
        message = self.failure(GDI, "generate", disk / "my.db", "--scale", 4)
        self.assertRegex(message, "^rank 2: cannot open the directory .*my.db.*a directory that all ranks share")
        self.assertEqual(os.listdir(disk), [])

    @in_short
    def test_different_directories_under_one_path_are_refused_and_stay_as_they_were(self):
        database = self.local_disk() / "my.db"

        def contents():
            return [shell("on-node", node, "sh", "-c", 'cd "$0" && cksum *', database) for node in ("n1", "n2")]

        self.output("generate", database, "--scale", 4)
        shell("on-node", "n2", GDI, "generate", database, "--scale", 5)
        before = contents()
        for words in (["check", database], ["generate", database, "--scale", 4]):
            self.assertRegex(self.failure(GDI, *words),
                             "^rank 2 and rank 0 see different directories at .*a directory that all ranks share")
        self.assertEqual(contents(), before)

    @in_full
    def test_copy_on_each_node_may_be_read_but_not_written(self):
        database = self.local_disk() / "my.db"
        self.output("generate", "first.db", "--scale", 4)
        for node in ("n1", "n2"):
            shell("on-node", node, "cp", "-r", self.folder / "first.db", database)
        edges = json.loads(self.on_ranks(GDI, "check", database, "--json"))["edges"]
        self.assertIn("a directory that all ranks share", self.failure(GDI, "generate", database, "--scale", 4))
        self.assertEqual(self.json("check", database)["edges"], edges)

    @in_short
    def test_job_on_one_host_opens_no_socket_but_on_loopback(self):
        # Here, unlike on many machines that run the tests, there is sure to be another interface.
        for provider in ("tcp", "sockets"):
            job = self.start("n1", PROBE, "routes", "--stay", "-n", 2, "--provider", provider, program="on-node")
            self.assertEqual(job.stdout.readline(), f"n1 {provider} mf\n")
            rows = [row for row in shell("on-node", "n1", "ss", "-Hantup").splitlines() if '"probe"' in row]
            listeners = {pid for row in rows if "LISTEN" in row for pid in re.findall(r"pid=(\d+)", row)}
            self.kill("n1", listeners)
            job.communicate()
            self.assertEqual(len(listeners), 3, "two ranks and the PMIx server")
            self.assertEqual({row.split()[4].rpartition(":")[0] for row in rows}, {"127.0.0.1"}, rows)


@unittest.skipUnless(MPIRUN, "Open MPI is not installed")
class OpenMpiTest(SlurmBedTest):
    mpirun = [MPIRUN, "--allow-run-as-root", "--oversubscribe", "--bind-to", "none", "-n", 4]

    def setUp(self):
        super().setUp()
        # It leaves folders there.
        self.settings = {**self.settings, "TMPDIR": str(self.make_folder())}

    @in_short
    def test_on_one_host(self):
        output = self.output(*self.mpirun[1:], PROBE, "routes", program=MPIRUN, env={"TMPDIR": self.settings["TMPDIR"]})
        self.assertEqual(output.splitlines(), ["login mapped mmmm"] * 4)

    @in_full
    def test_study_survives_a_crash(self):
        env = {"TMPDIR": self.settings["TMPDIR"], "GDI_TEST_STUDY_FAULT": "shm,bandwidth: put,9"}
        self.call(*self.mpirun[1:], GDI, "study", "--seconds", 0.1, "--scale", 8, "--providers", "shm,mapped",
                  "-o", "out", program=MPIRUN, env=env)
        run, = json.loads((self.folder / "out/study.json").read_text())["runs"]
        self.assertEqual([run["launcher"], *(one["status"] for one in run["providers"])],
                         ["mpirun", "failed", "complete"])

    def test_on_two_hosts(self):
        launcher = ["salloc", "--quiet", "-N", 2, "--ntasks-per-node", 2, *self.mpirun]
        self.assertEqual(self.on_ranks(PROBE, "routes", launcher=launcher).splitlines(), two_hosts("tcp"))
        if FULL:
            self.assert_passes(CHECKERS, "*Race.*", 8, launcher=launcher)


if __name__ == "__main__":
    unittest.main()
