import unittest

from support import CommandTest

SMALL = ("bench", "oltp", "--scale", 8, "--transactions", 2000)


class BenchOltpTest(CommandTest):
    def test_every_transaction_is_counted_in_the_shares_of_its_mix(self):
        report = self.json(*SMALL, "-n", 2)
        self.assertEqual([mix["name"] for mix in report["mixes"]],
                         ["read-mostly", "read-intensive", "write-intensive", "linkbench"])
        for mix in report["mixes"]:
            counts = {name: row["committed"] + row["failed"] for name, row in mix["operations"].items()}
            committed = sum(row["committed"] for row in mix["operations"].values())
            self.assertEqual(sum(counts.values()), 4000)
            self.assertAlmostEqual(mix["failed_share"], 1 - committed / 4000)
            self.assertAlmostEqual(mix["committed_per_second"] * mix["seconds"], committed, places=3)
            edges = mix["operations"]["get_edges"]
            self.assertTrue(0 < edges["p50_microseconds"] <= edges["p95_microseconds"] <= edges["p99_microseconds"])
        for name, share in {"get_properties": 0.129, "get_edges": 0.512, "add_edge": 0.2}.items():
            self.assertAlmostEqual(counts[name] / 4000, share, delta=0.03)

    def test_one_rank_has_no_conflicts_even_with_skew_and_locks(self):
        mix, = self.json(*SMALL, "--mix", "write-intensive", "--skew", 0.9, "--read-mode", "locking")["mixes"]
        self.assertEqual(mix["failed_share"], 0)
        self.assertGreater(mix["absent_share"], 0)

    def test_every_vertex_gets_all_the_labels_and_properties(self):
        shape = ("--labels", 5, "--properties", 7, "--edge-factor", 4, "--block-size", 128)
        report = self.json(*SMALL, *shape, "--mix", "read-mostly", "--mix", "read-intensive")
        self.assertEqual([report[key] for key in ("vertices", "edges", "labels", "properties", "block_size")],
                         [256, 1024, 5, 7, 128])
        self.assertEqual([mix["absent_share"] for mix in report["mixes"]], [0, 0])

    def test_it_runs_over_a_provider(self):
        self.assertRegex(self.output(*SMALL, "-n", 2, "--provider", "tcp", "--mix", "linkbench"),
                         r"2 ranks, tcp.*\n\nlinkbench: \d+ committed/s")

    def test_a_pool_that_fills_up_is_an_error_and_not_a_failed_share(self):
        self.assertIn("is full", self.error("bench", "oltp", "-n", 2, "--scale", 4, "--memory", "64K", "--mix",
                                            "write-intensive"))

    def test_an_unknown_mix_is_wrong_usage(self):
        self.assertIn("linkbench", self.error("bench", "oltp", "--mix", "linkbnch", status=2))


if __name__ == "__main__":
    unittest.main()
