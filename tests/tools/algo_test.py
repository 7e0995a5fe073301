"""gdi algo and gdi bench olap. The algorithms themselves are tested in tests/analytics."""
import csv
import math
import struct
import unittest
from pathlib import Path

from support import CommandTest

UNREACHED = 9223372036854775807


class AlgoTest(CommandTest):
    def test_pagerank_prints_a_summary_and_the_top_rows(self):
        graph = self.write("g.txt", "1 2\n")
        text = self.output("algo", "pagerank", graph, "--iterations", 1)
        self.assertRegex(text, r"vertices +2\nedges +1\n")
        self.assertTrue(text.endswith("\nid  score\n2   0.7125\n1   0.2875\n"), text)

    def test_json_has_both_times_and_the_top_rows(self):
        graph = self.write("g.txt", "2 1\n3 1\n3 2\n4 3\n6 5\n")
        report = self.json("algo", "wcc", graph, "-n", 3, "-o", "out.txt")
        self.assertLessEqual({"projection_seconds", "compute_seconds"}, set(report))
        self.assertEqual((report["components"], report["largest"]), (2, 4))
        self.assertEqual(report["top"], [{"id": "1", "size": 4}, {"id": "5", "size": 2}])
        self.assertEqual((self.folder / "out.txt").read_text(), "1 1\n2 1\n3 1\n4 1\n5 5\n6 5\n")

    def test_searches_spell_unreached_vertices_as_graphalytics_does(self):
        graph = self.write("g.txt", "10 9 0.5\n9 100 2\n1 10 1\n")
        self.assertEqual(self.output("algo", "bfs", graph, "--source", 10, "-o", "-", "-n", 2),
                         f"1 {UNREACHED}\n9 1\n10 0\n100 2\n")
        self.assertEqual(self.output("algo", "khop", graph, "--hops", 1, "-o", "-"),
                         f"1 0\n9 {UNREACHED}\n10 1\n100 {UNREACHED}\n")
        self.assertEqual(self.output("algo", "sssp", graph, "--source", 9, "-o", "-"),
                         "1 Infinity\n9 0.000000000000000e+00\n10 Infinity\n100 2.000000000000000e+00\n")

    def test_the_output_is_that_of_graphalytics_for_its_directed_example(self):
        stem = self.data("graphalytics") / "example-directed"
        for name, suffix, *flags in (("bfs", "BFS", "--source", 1), ("sssp", "SSSP", "--source", 1), ("lcc", "LCC"),
                                     ("pagerank", "PR", "--iterations", 2), ("cdlp", "CDLP", "--iterations", 2),
                                     ("wcc", "WCC")):
            graph = f"{stem}.e", "--vertices", f"{stem}.v"
            words = self.output("algo", name, *graph, "-o", "-", "-n", 3, *flags).split()
            expected = Path(f"{stem}-{suffix}").read_text().split()
            self.assertEqual(len(words), len(expected), name)
            for word, wanted in zip(words, expected):
                self.assertTrue(math.isclose(float(word), float(wanted), rel_tol=1e-4), (name, word, wanted))

    def test_csv_keeps_wide_and_quoted_ids(self):
        graph = self.write("g.txt", '9007199254740992 9007199254740993\n9007199254740993 a"b\n')
        self.write("out.CSV", "old and longer than the new text\n" * 20)
        self.output("algo", "bfs", graph, "-o", "out.CSV", "-n", 2)
        with open(self.folder / "out.CSV", newline="") as file:
            self.assertEqual(list(csv.reader(file)), [["id", "depth"], ['a"b', "2"], ["9007199254740992", "0"],
                                                      ["9007199254740993", "1"]])

    def test_pagerank_is_identical_on_any_ranks_provider_and_partition(self):
        def run(*flags):
            report = self.json("algo", "pagerank", "kronecker:9", "--top", 512, "-o", "out.txt", *flags)
            return report["top"], report["iterations"], report["change"], (self.folder / "out.txt").read_text()

        alone = run()
        self.assertEqual(run("-n", 4, "--partition", "2d"), alone)
        self.assertEqual(run("-n", 3, "--provider", "sockets"), alone)

    def test_the_largest_share_of_the_projection_shrinks_as_ranks_are_added(self):
        sizes = [self.json("algo", "bfs", "kronecker:12", "-n", ranks)["projection_bytes"] for ranks in (1, 2, 4, 8)]
        for fewer, more in zip(sizes, sizes[1:]):
            self.assertLess(more, 0.75 * fewer, sizes)

    def test_a_listing_of_several_pieces_is_whole_and_in_order(self):
        ids = [f"{number:0400}" for number in range(12000)]
        self.write("v.txt", "".join(f"{name}\n" for name in reversed(ids)))
        text = self.output("algo", "wcc", self.write("g.txt", ""), "--vertices", "v.txt", "-o", "-", "-n", 3)
        self.assertTrue(text == "".join(f"{name} {name}\n" for name in ids))

    def test_every_algorithm_takes_an_empty_graph(self):
        graph = self.write("g.txt", "")
        for name in "bfs", "khop", "pagerank", "wcc", "cdlp", "lcc", "sssp":
            self.assertEqual(self.json("algo", name, graph)["top"], [], name)

    def test_labels_limit_the_graph(self):
        report = self.json("algo", "lcc", "kronecker:8", "--vertex-label", "Label1", "--vertex-label", "Label2")
        self.assertTrue(0 < report["vertices"] < 64, report)
        report = self.json("algo", "cdlp", "kronecker:8", "--edge-label", "Label1")
        self.assertTrue(report["vertices"] == 256 and 0 < report["edges"] < 512, report)
        message = self.error("algo", "wcc", "kronecker:2", "--edge-label", "Labl1")
        self.assertIn('no label "Labl1"; did you mean', message)

    def test_a_result_that_is_written_back_outlasts_the_job(self):
        self.output("import", "my.db", "--edges", self.write("g.txt", "1 2 0.125\n2 3 77.5\n"))

        def is_saved():
            files = (path for path in (self.folder / "my.db").rglob("*") if path.is_file())
            return any(struct.pack("<d", 77.625) in path.read_bytes() for path in files)

        self.assertFalse(is_saved())
        self.output("algo", "sssp", "my.db", "--write", "far", "-n", 2)
        self.assertTrue(is_saved())
        self.assertIn('"far" has the datatype double', self.error("algo", "wcc", "my.db", "--write", "far", "-n", 3))
        self.assertIn("could overwrite", self.error("algo", "wcc", "my.db", "-o", "my.db/out.txt", status=2))
        self.output("check", "my.db")

    def test_pagerank_warns_if_it_does_not_converge(self):
        result = self.call("algo", "pagerank", self.write("g.txt", "1 2\n"), "--iterations", 2, "--tolerance", 1e-6)
        self.assertEqual(result.returncode, 0)
        self.assertIn("still changed", result.stderr)

    def test_an_unknown_source_is_named_and_the_output_is_left_alone(self):
        graph = self.write("g.txt", "1 2\n")
        old = self.write("old.txt", "precious")
        for output in old, "new.txt":
            self.assertEqual(self.error("algo", "bfs", graph, "--source", 7, "-n", 3, "-o", output),
                             'the source "7" is not the ID of any vertex in the graph')
        self.assertEqual(old.read_text(), "precious")
        self.assertFalse((self.folder / "new.txt").exists())

    def test_bad_weights_are_named(self):
        self.assertIn('no property "weight"', self.error("algo", "sssp", self.write("a.txt", "1 2\n")))
        graph = self.write("b.txt", "1 2 1\n2 3 -4\n")
        self.assertIn('from "2" to "3" has the weight -4', self.error("algo", "sssp", graph, "-n", 2))
        self.assertIn('no property "cost"', self.error("algo", "sssp", graph, "--weight", "cost"))

    def test_write_errors_are_reported(self):
        graph = self.write("g.txt", "1 2\n")
        self.assertIn("no space left", self.error("algo", "bfs", graph, "-o", "/dev/full", "-n", 2))
        self.assertIn('cannot write "no/such.txt"', self.error("algo", "bfs", graph, "-o", "no/such.txt", "-n", 2))
        with open("/dev/full", "w") as full:
            for ranks in 1, 2:
                self.assertIn("cannot write", self.error("algo", "bfs", graph, "-o", "-", "-n", ranks, stdout=full))
        self.assertIn("could overwrite the graph", self.error("algo", "bfs", graph, "-o", "g.txt", status=2))
        self.assertEqual(graph.read_text(), "1 2\n")

    def test_wrong_usage_is_refused(self):
        for words, cause in ((["pagernk"], "pagerank"), (["wcc", "--source", 1], "--source is not for wcc"),
                             (["lcc", "--partition", "2d"], "not for lcc"), (["pagerank", "--damping", 2], "--damping"),
                             (["bfs", "--json", "-o", "-"], "standard output"),
                             (["bfs", "--write", "depth"], "needs a database directory")):
            self.assertIn(cause, self.error("algo", words[0], "kronecker:2", *words[1:], status=2))


class BenchOlapTest(CommandTest):
    def test_times_every_algorithm_and_its_projection(self):
        report = self.json("bench", "olap", "--scale", 6, "-n", 2, "--repeats", 1, "--sources", 2, "--partition", "2d")
        self.assertEqual((report["vertices"], report["edges"]), (64, 1024))
        rows = {row["name"]: row for row in report["algorithms"]}
        self.assertEqual(list(rows), "bfs khop pagerank wcc cdlp lcc sssp gcn gcn-predict bi2".split())
        self.assertEqual(set(rows["wcc"]), {"name", "projection_seconds", "compute_seconds"})
        self.assertEqual(len(rows["bfs"]["sources"]), 2)

    def test_leaves_out_what_the_graph_has_no_data_for_unless_asked(self):
        graph = self.write("g.txt", "1 2\n")
        text = self.output("bench", "olap", graph)
        self.assertIn("\npagerank", text)
        self.assertIn("\ngcn", text)
        self.assertNotIn("sssp", text)
        self.assertNotIn("bi2", text)
        self.assertIn("needs --date", self.error("bench", "olap", graph, "--algorithm", "bi2", status=2))
        self.assertIn("needs edges with weights", self.error("bench", "olap", graph, "--algorithm", "sssp"))


if __name__ == "__main__":
    unittest.main()
