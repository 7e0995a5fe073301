"""gdi import: published data sets, the flags that override guesses, and bad input."""
import collections
import gzip
import json
import unittest

from graph_files import GraphFilesTest


def tally(rows, title):
    return collections.Counter(row.get(title) for row in rows)


class PublishedTest(GraphFilesTest):
    def test_air_routes(self):
        stem = self.data("air-routes") / "air-routes-latest"
        out = self.round_trip((3749, 57645), f"--vertices={stem}-nodes.csv", f"--edges={stem}-edges.csv")
        vertices, edges = self.content(out)
        self.assertEqual(tally(vertices, ":LABEL"), dict(airport=3504, country=237, continent=7, version=1))
        routes = [edge for edge in edges if edge[":TYPE"] == "route"]
        miles = [int(edge["dist:int"]) for edge in routes]
        self.assertEqual((len(miles), max(miles), round(sum(miles) / len(miles), 3)), (50637, 9526, 1212.918))
        (busiest, degree), = (tally(routes, ":START_ID") + tally(routes, ":END_ID")).most_common(1)
        self.assertEqual((self.json("get", self.database, busiest)["properties"]["code"], degree), ("FRA", 620))

    def test_cora(self):
        folder = self.data("cora-planetoid")
        out = self.round_trip((2708, 5278), "--vertices", folder / "nodes.csv", "--edges",
                              folder / "edges.txt", "--undirected", "--type", "words=int[]")
        vertices, edges = self.content(out)
        self.assertEqual(sum(len(row["words:int[]"].split(";")) for row in vertices), 49216)
        classes = {row[":ID"]: row["label:byte"] for row in vertices}
        self.assertEqual(sum(classes[edge[":START_ID"]] == classes[edge[":END_ID"]] for edge in edges), 4275)

    def test_ldbc_snb(self):
        out = self.round_trip((34735, 70842), "--ldbc", self.data("ldbc-snb-small"))
        vertices, _ = self.content(out)
        labels = tally(vertices, ":LABEL")
        self.assertEqual([labels[name] for name in ("Tag", "TagClass", "Message;Post", "Comment;Message")],
                         [16080, 71, 5924, 2218])
        tag = self.json("get", self.database, 0, "--label", "Tag")
        self.assertIn(dict(direction="out", vertex=dict(id="349", labels=["TagClass"]), labels=["hasType"],
                           properties={}), tag["edges"])

    def test_matrix_market(self):
        self.round_trip((34, 78), "--edges", self.data("mtx-karate/karate.mtx"))
        self.assertEqual(self.json("info", self.database)["undirected_edges"], 78)

    def test_snap(self):
        self.round_trip((7115, 103689), "--edges", self.data("snap-wiki-vote/Wiki-Vote.txt"))
        self.round_trip((4039, 88234), "--edges", self.data("snap-facebook/facebook_combined.txt"), "--undirected")

    def test_graphalytics(self):
        lists = sorted(self.data("graphalytics").glob("*.v"))
        self.assertEqual(len(lists), 14)
        for index, path in enumerate(lists):
            files = path, path.with_suffix(".e")
            size = tuple(sum(map(bool, file.read_text().splitlines())) for file in files)
            flags = "--vertices", files[0], "--edges", files[1]
            if path.stem.startswith("example"):
                self.round_trip(size, *flags)
            else:
                self.assertEqual(self.size("import", f"{index}.db", *flags, "-n", 1 + index % 2 * 2), size)

    def test_csv_spectrum(self):
        folder = self.data("csv-spectrum")
        cases = sorted((folder / "json").iterdir())
        self.assertEqual(len(cases), 11)
        for index, case in enumerate(cases):
            path = folder / ("crlf-restored" if case.stem.endswith("crlf") else "csvs") / f"{case.stem}.csv"
            records = json.loads(case.read_text())
            key, *others = records[0]
            self.output("export", "/dev/null", case.stem, "--vertices", path, "--header", "--id-column", key,
                        *(f"--type={name}=string" for name in others), "-n", 1 + index % 2 * 2)
            self.assertEqual(self.table(f"{case.stem}/vertices.csv")[1:],
                             sorted([record[key], "", *(record[name] for name in others)] for record in records))

    def movies(self, *endings, edge_label=""):
        folder = self.data("neo4j-movies")
        movies, actors, roles = (",".join(f"{folder}/{stem}{ending}.csv" for ending in endings)
                                 for stem in ("movies", "actors", "roles"))
        return "--vertices", movies, "--vertices", actors, "--edges", edge_label + roles

    def test_neo4j_movies_are_one_graph_in_every_layout(self):
        out = self.round_trip((6, 9), *self.movies(""))
        basic = self.content(out)
        folder = self.data("neo4j-movies")
        labelled = (f"--vertices=Movie={folder}/movies5a.csv", f"--vertices=Movie:Sequel={folder}/sequels5a.csv",
                    f"--vertices=Actor={folder}/actors5a.csv", f"--edges={folder}/roles5a.csv")
        for index, flags in enumerate((self.movies("2"), self.movies("3-header", "3"), labelled,
                                       self.movies("4-header", "4-part1", "4-part2"),
                                       self.movies("5b", edge_label="ACTED_IN="))):
            self.output("import", f"{index}.db", *flags, "-n", 3)
            self.output("export", f"{index}.db", index)
            self.assertEqual(self.content(index), basic)

    def test_neo4j_lists_spaces_and_bad_rows(self):
        out = self.round_trip((2, 1), *self.movies("6"))
        _, edges = self.content(out)
        self.assertEqual(len(edges[0]["roles:string[]"].split(";")), 3)
        self.round_trip((6, 9), *self.movies("7", edge_label="ACTED_IN="))
        self.assertIn('"emil"', self.error("import", "a.db", *self.movies("8a")))
        self.assertEqual(self.size("import", "a.db", *self.movies("8a"), "--skip-bad-rows", "-n", 3), (6, 9))
        actors = "--vertices", self.data("neo4j-movies/actors8b.csv")
        self.assertIn('"laurence"', self.error("import", "b.db", *actors, "-n", 3))
        self.assertEqual(self.size("import", "b.db", *actors, "--skip-bad-rows"), (3, 0))


class ImportTest(GraphFilesTest):
    def properties(self, text, id, *flags):
        return self.json("get", "/dev/null", id, "--vertices", self.write("v.csv", text), *flags)["properties"]

    def test_the_summary_says_what_was_detected_counted_and_skipped(self):
        self.write("v.csv", "id;age\n1;30\n2;40\n2;50\n")
        self.write("e.gz", gzip.compress(b"1 2\n1 9\n1 2\n"))
        flags = "--vertices", "Person=v.csv", "--edges", "KNOWS=e.gz", "--skip-bad-rows", "--dedupe"
        self.assertRegex(self.output("import", "a.db", *flags),
                         r"\Av.csv: 3 rows of vertices, 1 skipped \(table .*\)\n"
                         r"e.gz: 3 rows of edges, 1 skipped \(edge list .*gzip\)\n"
                         r'Repeated edges left out: 1\nAdded 2 vertices and 1 edge to "a.db"\n\Z')
        summary = self.json("import", "b.db", *flags, "-n", 3)
        self.assertEqual([(file["name"], file["holds"], file["rows"], file["skipped_rows"])
                          for file in summary["files"]], [("v.csv", "vertices", 3, 1), ("e.gz", "edges", 3, 1)])
        self.assertEqual([row.split(": ")[0] for row in summary["bad_rows"]], ["v.csv:4", "e.gz:2"])

    def test_a_failed_import_leaves_data_and_catalog_as_they_were(self):
        self.output("import", "my.db", "--vertices", self.write("one.v", "1\n"))
        self.write("v.csv", "id,age\n2,5\n3,6\n")
        self.assertIn("e.csv:3", self.error("import", "my.db", "--vertices", "Person=v.csv", "-n", 3,
                                            "--edges", self.write("e.csv", "from,to\n1,2\n1,9\n")))
        self.assertIn('"1" is a duplicate', self.error("import", "my.db", "--vertices", self.write("two.v", "2\n1\n")))
        info = self.json("info", "my.db")
        self.assertEqual([info[key] for key in ("vertices", "edges", "labels", "property_types")], [1, 0, [], []])
        self.assertEqual(self.size("import", "my.db", "--vertices", "v.csv", "--edges", self.write("e", "1 2\n")),
                         (2, 1))

    def test_labels_tell_equal_ids_apart_only_across_files(self):
        self.write("v.csv", "id,n\n1,x\n")
        flags = "--vertices", "A=v.csv", "--vertices", "B=v.csv"
        self.assertIn("several vertices", self.error("import", "my.db", *flags, "--edges", self.write("e", "1 1\n")))
        self.assertEqual(self.size("import", "my.db", *flags), (2, 0))
        self.assertIn("--label", self.error("get", "my.db", 1))
        self.assertEqual(self.json("get", "my.db", "B:1", "-n", 2)["labels"], ["B"])
        self.write("w.csv", ":ID,:LABEL\n1,A\n1,B\n")
        self.assertIn("duplicate", self.error("import", "b.db", "--vertices", "w.csv"))

    def test_flags_settle_what_is_ambiguous(self):
        dates = "id,day\n1,03/04/2020\n"
        self.assertIn("--date-order", self.error("import", "my.db", "--vertices", self.write("v.csv", dates)))
        self.assertEqual(self.properties(dates, 1, "--date-order", "mdy"), {"day": "2020-03-04"})
        self.assertEqual(self.properties("id;x\n1;1,234\n", 1, "--decimal-mark", "comma"), {"x": 1.234})
        self.assertEqual(self.properties(b"a\tb\n'\xe1/y'\t7\n", 7, "--encoding", "ISO-8859-7", "--delimiter", "tab",
                                         "--quote", "'", "--list-delimiter", "/", "--type", "a=string[]", "--header",
                                         "--id-column", "b", "--format", "table"), {"a": ["\u03b1", "y"]})
        edges = self.json("get", self.write("e.csv", "5,a,b\n"), "b", "--no-header", "--source-column", 3,
                          "--target-column", 2)["edges"]
        self.assertEqual([(edge["direction"], edge["vertex"]["id"]) for edge in edges], [("out", "a")])
        self.assertEqual(self.json("info", self.write("k", "% sym\n1 2\n"), "--directed")["undirected_edges"], 0)

    def test_wrong_flags_are_wrong_usage(self):
        for flags in (["--header", "--no-header"], ["--directed", "--undirected"], ["--delimiter", "ab"],
                      ["--type", "int"], ["--vertices", "A="], ["--date-order", "ymd"]):
            self.assertIn(flags[0], self.error("import", "my.db", "--edges", "e", *flags, status=2))

    def test_a_table_comes_from_a_pipe(self):
        self.assertEqual(self.size("import", "my.db", "--edges", "-", "-n", 2, stdin="from,to,n\na,b,1\n"), (2, 1))

    def test_a_cut_inside_quotes_makes_no_vertex(self):
        self.write("v.csv", 'id,t\n1,"a\n2,b\n3,c"\n4,d\n')
        for ranks in 1, 2, 3, 8:
            self.output("export", "/dev/null", "out", "--vertices", "v.csv", "-n", ranks)
            self.assertEqual([row[0] for row in self.table("out/vertices.csv")[1:]], ["1", "4"])

    def test_backslashes_and_empty_lists(self):
        text = 'id,p\n1,"C:\\"\n2,"say ""hi"""\n'
        self.assertEqual([self.properties(text, id)["p"] for id in (1, 2)], ["C:\\", 'say "hi"'])
        text = "id:ID,a:string[]\n1,x;y\n2,\n"
        self.assertEqual([self.properties(text, id) for id in (1, 2)], [{"a": ["x", "y"]}, {}])

    def test_a_matrix_counts_from_one(self):
        self.write("m.mtx", "%%MatrixMarket matrix coordinate pattern general\n2 2 1\n0 1\n")
        self.assertIn("m.mtx:3", self.error("import", "my.db", "--edges", "m.mtx", "-n", 2))

    def test_wide_ids_come_back_exactly(self):
        self.output("export", self.write("e", b"\xef\xbb\xbf1 4294967297\n9007199254740992 9007199254740993\n"), "out")
        self.assertEqual([row[0] for row in self.table("out/vertices.csv")[1:]],
                         ["1", "4294967297", "9007199254740992", "9007199254740993"])

    def test_long_and_many_duplicates(self):
        self.write("long.v", "".join(f"{'z' * 200}{end}\n" for end in (1, 1, 2)))
        self.assertRegex(self.error("import", "my.db", "--vertices", "long.v"), "long.v:2: .*zzz.* is a duplicate")
        for name, skipped in ("long.v", 1), (self.write("many.v", "a\nb\n" * 100000), 199998):
            added = self.json("import", "my.db", "--vertices", name, "--skip-bad-rows", "-n", 2)
            self.assertEqual((added["vertices"], added["skipped_rows"]), (2, skipped))


if __name__ == "__main__":
    unittest.main()
