"""What must work on every test bed, in jobs of four ranks on the two hosts n1 and n2."""
import contextlib
import json
import os
import random
import re
import time

from support import GDI, PROBE, CommandTest

FABRIC_TEST, CHECKERS, VICTIM = (os.path.abspath(os.environ[f"GDI_TEST_{name}"])
                                 for name in ("FABRIC_TEST", "CHECKERS", "VICTIM"))
FULL = os.environ["GDI_TEST_FORM"] == "full"
# Where a provider pins memory, all of it is touched.
SMALL = ("--memory", "16M")
# Before a program; see BedTest.pids().
NOTING_PID = ("sh", "-c", 'echo $$ >pid-$PMIX_RANK; exec "$@"', "sh")


def in_full(test):
    """Leaves a test out of the short form, where it does not count as skipped."""
    return test if FULL else None


def in_short(test):
    """Leaves a test out of the full form, which is run after the short one."""
    return None if FULL else test


def two_hosts(provider):
    """What `probe routes` prints: each rank maps the ranks of its host (m), and reaches the rest by the fabric (f)."""
    return [f"n1 {provider} mmff"] * 2 + [f"n2 {provider} ffmm"] * 2


class BedTest(CommandTest):
    provider = None
    settings = {}
    fates = "lost"

    def launcher(self):
        """The words that start a program on four ranks."""
        raise NotImplementedError

    def packets(self):
        """How many the fabric has carried, by the kernel's count."""
        raise NotImplementedError

    def kill(self, host, pids):
        """The later ones may have ended already, because of the first."""
        raise NotImplementedError

    def launch(self, *words, env=None, launcher=None):
        program, *flags = launcher or self.launcher()
        return self.start(*flags, *words, program=program, env={**self.settings, **(env or {})})

    def on_ranks(self, *words, **options):
        """The output of a job that must succeed, and must use the fabric."""
        before = self.packets()
        result = self.finish(self.launch(*words, **options))
        self.assertEqual(result.returncode, 0, result.stdout[-4000:] + result.stderr)
        self.assertGreater(self.packets(), before)
        return result.stdout

    def failure(self, *words, **options):
        """The one message of ours, among the launcher's, from a job that must fail."""
        result = self.finish(self.launch(*words, **options))
        self.assertNotEqual(result.returncode, 0, result.stdout)
        messages = re.findall(r"^gdi: (.*)", result.stderr, re.MULTILINE)
        self.assertEqual(len(messages), 1, result.stderr)
        return messages[0]

    def assert_passes(self, program, pattern, least, **options):
        output = self.on_ranks(program, f"--gtest_filter={pattern}", "--gtest_color=no", **options)
        self.assertGreaterEqual(int(re.search(r"\[  PASSED  \] (\d+)", output)[1]), least)

    def pids(self, ranks):
        return [int((self.folder / f"pid-{rank}").read_text()) for rank in ranks]

    def write_edges(self, vertices):
        dice = random.Random(1)
        rows = (f"{i % vertices} {dice.randrange(vertices)} {dice.randrange(1, 9)}\n" for i in range(4 * vertices))
        return self.write("edges.txt", "".join(rows))

    @contextlib.contextmanager
    def ledger_at_work(self, number, **options):
        """Yields a job once every rank has had commits acknowledged.

        Afterwards the database must reopen with all of them, which the next such job checks too.
        """
        notes = self.folder / "notes"
        notes.touch()
        words = (self.folder / "ledger.db", notes, number)
        job = self.launch(*NOTING_PID, VICTIM, *words, "periodic" if number % 2 else "each-commit", **options)

        def all_have_committed():
            if job.poll() is not None:
                self.fail(job.communicate()[1])
            text = notes.read_text()
            return all(f"ack {number}-0a-{rank}-3 ." in text for rank in range(4))

        self.wait_until(all_have_committed)
        time.sleep(random.Random(number).random() * 0.3)
        yield job
        self.on_ranks(VICTIM, *words, "verify", **options)

    def assert_ends_naming(self, job, ranks):
        result = self.finish(job)
        self.assertNotEqual(result.returncode, 0)
        self.assertRegex(result.stderr, rf"rank [{ranks}] was ({self.fates})")
        return result.stderr


class Workloads:
    """For a BedTest."""
    fabric_tests = "*"
    race_scale = 1

    @in_short
    def test_ranks_map_their_own_host_and_reach_the_other_through_the_provider(self):
        self.assertEqual(self.on_ranks(PROBE, "routes").splitlines(), two_hosts(self.provider))

    @in_short
    def test_fabric_layer(self):
        self.assert_passes(FABRIC_TEST, self.fabric_tests, 12)

    def test_transactions_are_serializable(self):
        pattern = "*Race.*:Contention.*" if FULL else "*Race.List*:*Race.Transfers*"
        self.assert_passes(CHECKERS, pattern, 10 if FULL else 2, env={"GDI_TEST_SCALE": str(self.race_scale)})

    def test_import_and_algorithms_give_what_one_rank_gives(self):
        vertices = 2000 if FULL else 300
        edges = self.write_edges(vertices)
        self.on_ranks(GDI, "import", "my.db", "--edges", edges, *SMALL)
        runs = [["pagerank", "--iterations", 5]]
        if FULL:
            runs = [["bfs", "--partition", "2d"], ["wcc"], ["cdlp"], ["lcc"], ["sssp"]]
        for name, *flags in runs:
            with self.subTest(name):
                report = json.loads(self.on_ranks(GDI, "algo", name, "my.db", *flags, "-o", "out", "--json", *SMALL))
                self.assertEqual([report[key] for key in ("provider", "ranks", "vertices", "edges")],
                                 [self.provider, 4, vertices, 4 * vertices])
                self.assertEqual((self.folder / "out").read_text(), self.output("algo", name, edges, *flags, "-o", "-"))

    @in_full
    def test_study(self):
        # It notices Soft-RoCE by itself.
        flags = [] if self.provider == "verbs" else ["--emulated"]
        self.on_ranks(GDI, "study", "--quick", *flags, "--scale", 8, "--providers", self.provider, "-o", "study")
        run, = json.loads((self.folder / "study/study.json").read_text())["runs"]
        result, = run["providers"]
        self.assertEqual((run["ranks"], run["hosts"], run["emulated"]), (4, 2, True))
        self.assertEqual((result["fabric"]["provider"], result["status"]), (self.provider, "complete"))
        self.assertEqual({check["passed"] for check in result["checks"]}, {True})

    def test_killed_rank_is_named_and_no_acknowledged_commit_is_lost(self):
        # Ranks 2 and 3 are a whole host, whose silence is all that the other learns.
        for number, victims in enumerate(["23", "0"] if FULL else ["3"]):
            with self.subTest(victims), self.ledger_at_work(number) as job:
                self.kill("n2" if victims != "0" else "n1", self.pids(victims))
                self.assert_ends_naming(job, victims)
