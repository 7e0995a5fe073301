"""gdi algo gcn. The mathematics are tested in tests/analytics."""
import random
import statistics
import unittest

from support import CommandTest


class GcnTest(CommandTest):
    def table(self, rows, header="id,features,class,split", edges="a b\nc d\n"):
        """The arguments for a graph with these vertices."""
        self.write("v.csv", "".join(f"{row}\n" for row in (header, *rows)))
        return self.write("e.csv", "source,target\n" + edges.replace(" ", ",")), "--vertices", "v.csv"

    def clusters(self, spell):
        """Three groups of 20, in which both edges and words lean towards the group. spell() writes a set of words."""
        chance = random.Random(1)
        rows = []
        for i in range(60):
            words = {word for word in range(12) if chance.random() < (0.6 if word % 3 == i % 3 else 0.1)} or {i % 3}
            rows.append(f"{i},{spell(sorted(words))},{('red', '=green', 'dark blue')[i % 3]},"
                        f"{('train', 'val', 'test', 'test')[i // 15]}")
        edges = "".join(f"{i} {(i + 3 * chance.randrange(20)) % 60}\n{i} {(i + 3) % 60}\n" for i in range(60))
        return self.table(rows, edges=edges)

    def test_cora_reaches_the_published_accuracy(self):
        cora = self.data("cora-planetoid")
        reports = [self.json("algo", "gcn", cora / "edges.txt", "--vertices", cora / "nodes.csv", "--seed", seed,
                             "-n", 1 + seed % 2) for seed in range(1, 11)]
        self.assertEqual([reports[0][key] for key in ("features", "classes", "train_vertices", "test_vertices")],
                         [1433, 7, 140, 1000])
        self.assertEqual(len({report["loss"] for report in reports}), 10)
        self.assertGreaterEqual(statistics.mean(report["test_accuracy"] for report in reports), 0.80)

    def test_one_seed_gives_one_result_on_any_ranks_and_for_every_spelling_of_the_features(self):
        def run(spell, *flags):
            report = self.json("algo", "gcn", *self.clusters(spell), "--epochs", 40, "-o", "out.txt", *flags)
            return report, (self.folder / "out.txt").read_text()

        def indices(words):
            return ";".join(map(str, words))

        def dense(words):
            return indices(int(word in words) for word in range(12))

        first, classes = run(indices)
        self.assertEqual((first["feature_format"], first["features"]), ("indices", 12))
        self.assertGreater(first["test_accuracy"], 0.9)
        for spell, *flags in ((indices, "-n", 3, "--type", "features=int[]"),
                              (lambda words: f'"{words[::-1]}"', "-n", 2, "--provider", "tcp"),
                              (dense, "--normalize", "-n", 4), (dense, "--normalize", "--type", "features=float[]")):
            report, listing = run(spell, *flags)
            self.assertAlmostEqual(report["loss"], first["loss"], delta=1e-10, msg=flags)
            self.assertEqual(listing, classes)
        self.assertNotAlmostEqual(run(indices, "--seed", 2)[0]["loss"], first["loss"], delta=1e-6)

    def test_a_saved_model_predicts_elsewhere_and_its_classes_are_stored(self):
        edges, *vertices = self.clusters(lambda words: ";".join(map(str, words)))
        trained = self.output("algo", "gcn", edges, *vertices, "--save-model", "m.gcn", "-o", "-")
        self.assertTrue(trained.startswith('0 red\n1 =green\n2 "dark blue"\n'), trained)
        self.output("import", "my.db", "--edges", edges, *vertices)
        report = self.json("algo", "gcn", "my.db", "--model", "m.gcn", "--write", "guess", "-o", "out.csv", "-n", 3)
        self.assertNotIn("epochs", report)
        self.assertEqual(sum(row["size"] for row in report["top"]), 60)
        self.assertTrue((self.folder / "out.csv").read_text().startswith('id,class\n0,red\n1,"\'=green"\n'))
        self.assertEqual(self.json("get", "my.db", 2)["properties"]["guess"], "dark blue")
        self.assertIn("would replace", self.error("algo", "gcn", "my.db", "--write", "class", status=2))

        new = self.table(["a,0;3", "b,6;9", "c,1;4", "d,"], header="id,words")
        self.assertEqual(self.output("algo", "gcn", *new, "--model", "m.gcn", "-o", "-"),
                         "a red\nb red\nc =green\nd =green\n")
        self.assertEqual(self.error("algo", "gcn", *self.table(["a,12"], "id,words", ""), "--model", "m.gcn"),
                         'the vertex "a" has the index 12 in the property "words"; the model takes whole numbers '
                         'from 0 to 11')

    def test_a_model_file_is_neither_misread_nor_lost(self):
        graph = self.table(["a,1;0,5,train", "b,1;0,5,test", "c,0;1,-3,train", "d,0;1,-3,test"])
        self.output("algo", "gcn", *graph, "--save-model", "m.gcn", "--epochs", 1)
        saved = (self.folder / "m.gcn").read_bytes()
        self.write("bad.gcn", saved[:50] + bytes([saved[50] ^ 1]) + saved[51:])
        for flags, status, cause in ((["--model", "bad.gcn", "-n", 2], 1, "checksum is wrong"),
                                     (["--model", "e.csv"], 1, "not a saved"),
                                     (["--model", "m.gcn", "-o", "m.gcn"], 2, "would overwrite the model"),
                                     (["--save-model", "v.csv"], 2, "could overwrite the graph"),
                                     (["--save-model", "no/m.gcn"], 1, "cannot write"),
                                     (["--save-model", "m.gcn", "--learning-rate", 1e300], 1, "overflowed"),
                                     (["--save-model", "new.gcn", "--class", "clas"], 1, "did you mean")):
            self.assertIn(cause, self.error("algo", "gcn", *graph, *flags, status=status))
        self.assertEqual((self.folder / "m.gcn").read_bytes(), saved)
        self.assertEqual({path.name for path in self.folder.iterdir()}, {"m.gcn", "bad.gcn", "e.csv", "v.csv"})

    def test_more_ranks_than_vertices_and_empty_parts_work(self):
        graph = self.table(["a,1;0,10,train", "b,0;1,9,train", "c,0;1,,test"], edges="b c\n")
        report = self.json("algo", "gcn", *graph, "-n", 5, "--epochs", 40, "-o", "out.txt")
        self.assertEqual((report["train_accuracy"], report["val_vertices"], report["test_vertices"]), (1, 0, 0))
        self.assertNotIn("test_accuracy", report)
        self.assertEqual((self.folder / "out.txt").read_text(), "a 10\nb 9\nc 9\n")

    def test_bad_data_is_named(self):
        for first, second, cause in (
                ("0.5;1,x,train", ",y,test", 'vertex "b" has 0 dense features in the property "features", but another'),
                ("0.5;1,x,train", "nan;1,y,test", 'vertex "b" has nan'),
                ("1;2,x,train", "1;two,y,test", 'vertex "b" has "two"'),
                ("1;2,x,train", '"0,5|1,25",y,test', 'vertex "b" seems to have decimal commas'),
                ("1;2,x,train", "-1,y,test", 'vertex "b" has the index -1'),
                ("1;2,x,train", "99999999999,y,test", "from 0 to 16777215"),
                ("1;2,x,train", "16000000,y,test", "the limit is"),
                ("1;0;0,x,train", "0;1,y,test", 'vertex "a" has the index 0 twice'),
                ("2020-01-01,x,train", "2020-01-02,y,test", '"features" has the datatype date'),
                ("1,0.5,train", "2,1.5,test", '"class" has the datatype double'),
                ("1,x,0", "2,y,1", '"split" has the datatype int8'),
                ("1,x,test", "2,y,val", 'nothing to train on: no vertex has "train"'),
                ("1,x,train", "2,,train", 'vertex "b" is for training, but has no class')):
            graph = self.table([f"a,{first}", f"b,{second}"], edges="a b\n")
            result = self.call("algo", "gcn", *graph, "-n", 2)
            self.assertEqual(result.returncode, 1, result.stderr)
            # The loader may have had a notice before.
            self.assertIn(cause, result.stderr.splitlines()[-1])
        self.assertIn("with --class; the graph has none", self.error("algo", "gcn", self.write("empty.txt", "")))
        graph = self.table(["a,1,2,x"], "id,height,width,label", "")
        self.assertIn('with --features; the graph has "height", "width"', self.error("algo", "gcn", *graph))

    def test_wrong_usage_is_refused(self):
        for words, cause in ((["gcn", "--dropout", 1], "dropout is 1"), (["gcn", "--layers", 0], "layers is 0"),
                             (["gcn", "--model", "m", "--epochs", 5], "--epochs is for training"),
                             (["bfs", "--seed", 1], "--seed is not for bfs, but for gcn")):
            self.assertIn(cause, self.error("algo", words[0], "kronecker:2", *words[1:], status=2))


if __name__ == "__main__":
    unittest.main()
