"""Real processes on a real directory get SIGKILL, and the next job, on other ranks, must find everything."""
import collections
import contextlib
import os
import random
import signal
import time
import unittest

from support import PATIENCE, CommandTest

VICTIM = os.path.abspath(os.environ["GDI_TEST_VICTIM"])
ROUNDS = int(os.environ.get("GDI_TEST_ROUNDS", 24))
PHASES = ["commit", "recovery", "checkpoint", "commit", "import", "catalog"]
ROUNDS_PER_DATABASE = 12


class KillTest(CommandTest):
    def notes_until(self, job, notes, phase):
        text = ""
        deadline = time.monotonic() + PATIENCE
        while f"phase {phase}\n" not in text:
            if job.poll() is not None:
                self.fail(job.communicate()[1])
            self.assertLess(time.monotonic(), deadline, "gave up waiting")
            time.sleep(0.0002)
            text += notes.read()
        return text

    def kill_in(self, phase, ranks, words, dice):
        """Returns the phase in which the job did die."""
        provider = dice.choice(["mapped"] * 7 + ["tcp"])
        with open(words[1]) as notes:
            notes.read()
            job = self.start("run", "-n", ranks, "--provider", provider, "--", VICTIM, *words)
            text = self.notes_until(job, notes, phase)
            pids = sorted(int(line[4:]) for line in text.splitlines() if line.startswith("pid "))
            self.assertEqual(len(pids), ranks)
            time.sleep(dice.random() ** 3 * 0.01)
            for pid in dice.choice([pids, [dice.choice(pids)]]):
                with contextlib.suppress(ProcessLookupError):
                    os.kill(pid, signal.SIGKILL)
            self.assertNotEqual(self.finish(job).returncode, 0)
            return (text + notes.read()).rpartition("phase ")[2].split()[0]

    def test_no_acknowledged_change_is_lost_and_none_is_partial(self):
        dice = random.Random(int(os.environ.get("GDI_TEST_SEED", 1)))
        deaths = collections.Counter()
        ranks = 0
        for number in range(ROUNDS):
            if number % ROUNDS_PER_DATABASE == 0:
                words = [self.folder / f"{number}.db", self.write(f"{number}.notes", ""), number]
            ranks = dice.choice([n for n in (1, 2, 3, 4) if n != ranks])
            mode = dice.choice(["each-commit", "periodic"])
            deaths[self.kill_in(PHASES[number % len(PHASES)], ranks, [*words[:2], number, mode], dice)] += 1
            self.output("run", "-n", ranks % 3 + 1, "--", VICTIM, *words, "verify")
        print(dict(deaths))

    def test_a_killed_import_adds_all_or_nothing(self):
        dice = random.Random(1)
        edges = self.write("edges.txt", "".join(f"{i} {i * 7 % 50000}\n" for i in range(50000)))
        database = self.folder / "my.db"
        self.output("import", database, "--edges", self.write("first.txt", "1 2\n"))
        count = 1
        for number in range(ROUNDS // 8):
            before = set(os.listdir(database))
            job = self.start("import", database, "--edges", edges, "-n", number % 3 + 1)
            awaited = "checkpoint" if number % 3 else "log"
            while job.poll() is None and not any(awaited in name for name in set(os.listdir(database)) - before):
                time.sleep(0.0002)
            time.sleep(dice.random() * 0.01)
            with contextlib.suppress(ProcessLookupError):
                os.killpg(job.pid, signal.SIGKILL)
            job.communicate(timeout=PATIENCE)
            found = self.json("check", database, "-n", 2)["edges"]
            self.assertIn(found, [count + 50000] if job.returncode == 0 else [count, count + 50000])
            count = found


if __name__ == "__main__":
    unittest.main()
