"""gdi info, and the GRAPH argument that all subcommands share."""
import gzip
import shutil
import unittest
from pathlib import Path

from support import CommandTest


class InfoTest(CommandTest):
    def counts(self, *words, **options):
        info = self.json("info", *words, **options)
        return info["vertices"], info["edges"]

    def test_counts_a_published_graph(self):
        graph = self.data("snap-wiki-vote/Wiki-Vote.txt")
        for words in (["-n", 1], ["-n", 3], ["-n", 2, "--provider", "sockets"]):
            self.assertEqual(self.counts(graph, *words), (7115, 103689))

    def test_describes_degrees_weights_and_balance(self):
        graph = self.write("g.txt", "1 1 0.5\n1 2 +2e3\n")
        info = self.json("info", graph, "-n", 3)
        self.assertEqual(info["degrees"], [{"from": 1, "to": 1, "vertices": 1}, {"from": 2, "to": 3, "vertices": 1}])
        self.assertEqual((info["max_degree"], info["indexes"]), (3, []))
        self.assertEqual(info["property_types"], [{"name": "weight", "datatype": "double", "vertices": 0, "edges": 2}])
        self.assertEqual([sum(rank[what] for rank in info["ranks"]) for what in ("vertices", "edges")], [2, 2])
        self.assertRegex(self.output("info", graph), r"Vertices +2\nEdges +2 \(directed\)\n")

    def test_lists_indexes(self):
        shutil.copytree(Path(__file__).resolve().parents[1] / "durability/fixtures/version1", self.folder / "my.db")
        self.assertEqual(self.json("info", "my.db", "-n", 2)["indexes"],
                         [dict(type="btree", labels=["Person"], property_types=["years"], usable=True)])
        self.assertRegex(self.output("info", "my.db"), r"\nIndex +Labels +Property types\nbtree +Person +years\n")

    def test_parallel_edges_stay_unless_deduplicated(self):
        graph = self.write("g.txt", "1 2\n2 1\n1 2\n")
        self.assertEqual(self.counts(graph, "-n", 2), (2, 3))
        self.assertEqual(self.counts(graph, "-n", 2, "--dedupe"), (2, 2))
        self.assertEqual(self.counts(graph, "-n", 2, "--dedupe", "--undirected"), (2, 1))

    def test_reads_empty_compressed_and_piped_lists(self):
        self.assertEqual(self.counts(self.write("empty.txt", ""), "-n", 2), (0, 0))
        self.assertEqual(self.counts(self.write("g.gz", gzip.compress(b"\xef\xbb\xbf1 2\n2 1\n")), "-n", 2), (2, 2))
        self.assertEqual(self.counts("-", stdin="1 2\n"), (2, 1))

    def test_a_dangling_edge_is_refused_or_skipped(self):
        self.write("g.v", "1\n2\n3\n")
        self.write("g.e", "1 2\n1 9\n8 1\n")
        for ranks in (1, 3):
            words = ["info", "g.e", "--vertices", "g.v", "-n", ranks]
            self.assertEqual(self.error(*words), 'g.e:2: no vertex has the ID "9"; fix the row or pass --skip-bad-rows')
            result = self.call(*words, "--skip-bad-rows")
            self.assertRegex(result.stdout, r"Vertices +3\nEdges +1 ")
            self.assertRegex(result.stderr, r"\Agdi: g.e:2: .*\ngdi: g.e:3: .*\ngdi: skipped 2 bad rows\n\Z")

    def test_bad_input_gives_one_message(self):
        lines = [f"{i} {i + 1} 1\n" for i in range(5000)]
        self.write("good.txt", "".join(lines))
        self.write("short.txt", "".join(lines[:4000] + ["7\n"] + lines + ["8\n"]))
        self.write("weight.txt", "".join(lines[:4000] + ["1 2 nan\n"] + lines + ["1 2 x\n"]))
        for ranks in (1, 4):
            self.assertIn("missing.txt", self.error("info", "missing.txt", "-n", ranks))
            self.assertIn("missing.v", self.error("info", "good.txt", "--vertices", "missing.v", "-n", ranks))
            self.assertIn("short.txt:4001: ", self.error("info", "short.txt", "-n", ranks))
            self.assertIn("weight.txt:4001: ", self.error("info", "weight.txt", "-n", ranks))
            for graph in ("good.txt", "kronecker:40"):
                self.assertRegex(self.error("info", graph, "--memory", "64K", "-n", ranks), "pool .*is full")

    def test_a_generated_graph_is_the_same_on_any_ranks_and_blocks(self):
        one = self.json("info", "kronecker:8")
        three = self.json("info", "kronecker:8", "-n", 3, "--block-size", 512, "--memory", "8MiB")
        self.assertEqual((one["vertices"], one["edges"], three["block_size"]), (256, 4096, 512))
        self.assertEqual((len(one["labels"]), len(one["property_types"])), (20, 13))
        self.assertEqual(sum(label["edges"] for label in one["labels"]), 4096)
        for key in ("labels", "property_types", "degrees", "max_degree"):
            self.assertEqual(one[key], three[key])

    def test_wrong_flags_are_wrong_usage(self):
        for size in ("", "0", "M", "64X", "1.5G", "64iB", "99999999999T"):
            self.assertIn("--memory", self.error("info", "kronecker:1", "--memory", size, status=2))
        self.assertIn("--block-size", self.error("info", "kronecker:1", "--block-size", 200, status=2))
        self.assertIn("--vertices", self.error("info", "kronecker:1", "--vertices", "g.v", status=2))
        for graph in ("kronecker:", "kronecker:x", "kronecker:41"):
            self.assertIn("scale", self.error("info", graph, status=2))


if __name__ == "__main__":
    unittest.main()
