import unittest

from support import CommandTest

BRIEF = ("bench", "fabric", "--seconds", 0.002)
SIZES = [8, 64, 512, 4096, 32768, 262144, 1048576]


def cases(rows):
    return [(row["operation"], row["bytes"]) for row in rows]


class BenchFabricTest(CommandTest):
    def test_it_measures_everything_on_two_ranks_by_default(self):
        report = self.json(*BRIEF, "--provider", "tcp")
        self.assertEqual([report[key] for key in ("provider", "ranks", "hosts", "peer")], ["tcp", 2, 1, 1])
        atomics = [("fetch_add", 8), ("compare_swap", 8)]
        self.assertEqual(cases(report["latency"]), [("get", 8), ("get", 512), ("put", 8), ("put", 512)] + atomics)
        self.assertEqual(cases(report["bandwidth"]), [(name, size) for name in ("get", "put") for size in SIZES])
        self.assertEqual(cases(report["message_rate"]), [("get", 8), ("put", 8)] + atomics)
        self.assertEqual(cases(report["collectives"]), [("barrier", 0)] + [
            (name, size) for name in ("broadcast", "allreduce", "alltoall") for size in SIZES])

        for row in report["latency"]:
            times = [row[name + "_microseconds"] for name in ("min", "p50", "p90", "p99", "p999", "max")]
            self.assertEqual(times, sorted(times))
            self.assertEqual(sum(bin["count"] for bin in row["histogram"]), row["samples"])
        for row in report["bandwidth"] + report["message_rate"]:
            self.assertAlmostEqual(row["bytes_per_second"] * row["seconds"] / row["bytes"], row["operations"], places=3)

    def test_flags_select_what_is_measured(self):
        text = self.output(*BRIEF, "--part", "latency", "--part", "collectives", "--operation", "put", "--operation",
                           "alltoall", "--sizes", "24, 4194304", "-n", 3)
        self.assertEqual([" ".join(line.split()[:3]) for line in text.splitlines() if line], [
            "mapped, 3 ranks", "Latency, us", "operation size samples", "put 24 B", "put 4 MiB",
            "Collectives, us", "operation size calls", "alltoall 24 B", "alltoall 4 MiB"])

    def test_the_peer_is_on_another_host(self):
        report = self.json(*BRIEF, "--operation", "fetch_add", "--provider", "tcp", "-n", 4,
                           env={"GDI_TEST_HOSTS": "2"})
        self.assertEqual((report["hosts"], report["peer"]), (2, 2))

    def test_a_launched_job_of_one_rank_is_refused(self):
        self.assertIn("start at least 2", self.error("run", "-n", 1, self.program, *BRIEF))

    def test_wrong_usage(self):
        for sizes in ("12", "0", "8,,16", "4K", "33554432"):
            self.assertIn("is not a multiple of 8 from 8 to", self.error(*BRIEF, "--sizes", sizes, status=2))
        self.assertIn("nothing to measure", self.error(*BRIEF, "--part", "latency", "--operation", "barrier", status=2))


if __name__ == "__main__":
    unittest.main()
