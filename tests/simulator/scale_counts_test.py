#!/usr/bin/env python3
"""What a rank sends and keeps must not grow with the job: scale_counts_test.py SCALE_COUNTS"""
import json
import math
import subprocess
import sys
import unittest

PROGRAM = sys.argv.pop(1)


def runs(*words):
    return json.loads(subprocess.run([PROGRAM, *words], check=True, stdout=subprocess.PIPE).stdout)["runs"]


class Transactions(unittest.TestCase):
    def test_cost_no_more_in_a_larger_job(self):
        # Fewer of the small job's vertices are remote, which is all that may tell the two apart.
        small, large = runs("transactions", "--ranks", "16,72", "--scale", "9", "--transactions", "100")
        for name, cost in small["operations"].items():
            with self.subTest(name):
                self.assertGreater(cost["trips"], 1)
                self.assertLess(large["operations"][name]["trips"], 1.2 * cost["trips"])
                self.assertLess(large["operations"][name]["atomics"], 1.5 * cost["atomics"] + 0.01)


class Job(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.small, cls.large = runs("job", "--ranks", "64,192", "--ranks-per-host", "16")

    def growth(self, part, key):
        return (self.large[part][key] - self.small[part][key]) / (self.large["ranks"] - self.small["ranks"])

    def test_start_up_reads_five_short_records_of_each_rank(self):
        self.assertEqual(self.growth("start_up", "exchanges"), 0)
        self.assertTrue(0 < self.growth("start_up", "records") <= 5)
        self.assertLess(self.growth("start_up", "bytes"), 300)

    def test_memory_grows_by_a_few_words_for_each_rank(self):
        self.assertLess(self.growth("memory", "heap_bytes"), 256)

    def test_a_host_sends_a_message_for_each_doubling_of_the_hosts(self):
        for run in (self.small, self.large):
            steps = math.ceil(math.log2(run["hosts"]))
            for name in ("barrier", "broadcast", "reduce", "allreduce", "allgather"):
                with self.subTest(name, ranks=run["ranks"]):
                    counts = run["collectives"][name]
                    self.assertTrue(0 < counts["network_messages"]["total"] <= run["hosts"] * steps)
                    self.assertEqual(counts["trips"]["total"], 0)

    def test_a_new_window_sends_each_host_only_the_addresses(self):
        windows, address_bytes = 2, 16
        sent = self.large["collectives"]["create_database"]["network_bytes"]["total"] / self.large["hosts"]
        self.assertLess(sent, windows * address_bytes * self.large["ranks"] + 1024)


class Usage(unittest.TestCase):
    def test_a_bad_value_is_named(self):
        done = subprocess.run([PROGRAM, "job", "--ranks", "4,,8"], stderr=subprocess.PIPE, text=True)
        self.assertEqual(done.returncode, 2)
        self.assertIn("is not a number from 1 to 4096", done.stderr)


if __name__ == "__main__":
    unittest.main()
