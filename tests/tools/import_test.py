"""gdi import: the flags that override guesses, later imports, and bad input."""
import gzip
import os
import unittest

from graph_files import GraphFilesTest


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

    def test_no_vertex_hides_another_with_its_id(self):
        self.write("v", "1\n")
        for index, (first, second) in enumerate((("A=v", "v"), ("v", "A=v"))):
            self.output("import", f"{index}.db", "--vertices", first)
            self.assertRegex(self.error("import", f"{index}.db", "--vertices", second, "-n", 2),
                             'v:1: the ID "1" is a duplicate: a vertex with(out)? a label has it')
        self.assertIn("w:3: ", self.error("import", "a.db", "--vertices", self.write("w", ":ID,:LABEL\n1,A\n1,\n")))
        # An export can hold such a pair.
        self.output("import", "a.db", "--vertices", self.write("x", ":ID,i:string{gdi:id},:LABEL\na,1,A\nb,1,\n"))
        self.assertIn("several vertices", self.error("import", "a.db", "--edges", self.write("e", "1 2\n")))

    def test_later_edges_name_a_label_in_place_of_an_id_space(self):
        def edges(space, row):
            return "import", "my.db", "--edges", self.write("e", f":START_ID({space}),:END_ID({space})\n{row}\n")

        self.output("import", "my.db", "--vertices", self.write("v", ":ID(P),:LABEL\n1,Person\n2,Person\n"))
        self.assertIn('the ID space "P" is unknown', self.error(*edges("P", "1,2"), "-n", 3))
        self.assertIn('no vertex has the ID "3" within the label "Person"', self.error(*edges("Person", "1,3")))
        self.assertEqual(self.size(*edges("Person", "1,2")), (0, 1))

    def test_values_that_outgrow_a_stored_type_name_the_flag(self):
        small, large = self.write("a", "id,age\n1,5\n"), self.write("b", "id,age\n2,300\n")
        self.output("import", "a.db", "--vertices", small)
        self.assertRegex(self.error("import", "a.db", "--vertices", large), '"age" .* is int8 .* --type age=')
        self.output("import", "b.db", "--vertices", small, "--type", "age=long")
        self.assertEqual(self.size("import", "b.db", "--vertices", large), (1, 0))

    def test_a_summary_that_cannot_be_written_is_no_failure(self):
        reader, writer = os.pipe()
        os.close(reader)
        with open("/dev/full", "w") as full, open(writer, "w") as closed:
            for ranks, out in (1, full), (1, closed), (2, full), (2, closed):
                result = self.call("import", "my.db", "--edges", self.write("e", "1 2\n"), "-n", ranks, stdout=out)
                self.assertEqual(result.returncode, 0)
                self.assertRegex(result.stderr, 'the data is saved in "my.db", but .*: (No space|Broken pipe)')
        self.assertEqual(self.size("info", "my.db"), (2, 4))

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

    def test_a_matrix_that_cannot_fit_is_refused_before_its_vertices_are_made(self):
        self.write("m.mtx", f"%%MatrixMarket matrix coordinate pattern general\n{10**15} {10**15} 0\n")
        self.assertIn("m.mtx:2: the block pool is full", self.error("import", "my.db", "--edges", "m.mtx", "-n", 2))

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
