"""gdi algo bi2. The edges of its windows, and indexes, are tested in tests/cpp."""
import collections
import csv
import unittest

from support import CommandTest

HEADER = "tag.name|countWindow1|countWindow2|diff\n"


class Bi2Test(CommandTest):
    def test_gives_the_three_stored_results_and_changes_nothing(self):
        snb = self.data("ldbc-snb-small")
        self.output("import", "snb.db", "--ldbc", snb, "-n", 2)

        def stored():
            return {path: path.read_bytes() for path in (self.folder / "snb.db").rglob("*") if path.is_file()}

        before = stored()
        results = sorted((snb / "bi2-computed").iterdir())
        self.assertEqual(len(results), 3)
        for path in results:
            date, tag_class = path.stem.split("_")
            for job in ["-n", 1], ["-n", 2, "--provider", "tcp"], ["-n", 5]:
                self.output("algo", "bi2", "snb.db", "--date", date, "--tag-class", tag_class, "-o", "out.csv", *job)
                self.assertEqual((self.folder / "out.csv").read_bytes(), path.read_bytes(), (path.name, job))
        self.assertTrue(stored() == before)

        query = "snb.db", "--date", "2010-05-01", "--tag-class"
        self.assertEqual(self.json("algo", "bi2", *query, "MusicalArtist", "--top", 1)["top"],
                         [{"name": "Celine_Dion", "first_count": 6, "second_count": 0, "difference": 6}])
        self.assertEqual(self.error("algo", "bi2", *query, "Musician", "-n", 3),
                         'BI query 2 for the tag class "Musician": no TagClass has that name')

    def test_the_variant_agrees_with_a_count_over_the_exported_graph(self):
        self.output("generate", "my.db", "--scale", 8)
        self.output("export", "my.db", "out")

        def rows(name):
            with open(self.folder / "out" / name, newline="") as file:
                return list(csv.DictReader(file))

        def cell(row, start):
            return next(value for title, value in row.items() if start in title)

        vertices = {cell(row, ":ID"): row for row in rows("vertices.csv")}
        counts = collections.Counter()
        for message, tag in {(cell(row, ":START_ID"), cell(row, ":END_ID")) for row in rows("edges.csv")}:
            counts[tag, (int(cell(vertices[message], "property0")) - 31) // 100] += 1
        expected = sorted((-abs(counts[tag, 0] - counts[tag, 1]), tag)
                          for tag, row in vertices.items() if cell(row, ":LABEL") == "Label3")
        self.assertLess(expected[0][0], 0)
        self.assertEqual(
            self.output("algo", "bi2", "my.db", "--date", "2010-02-01", "--tag-class", "Label3", "-o", "-", "-n", 3),
            HEADER + "".join(f"{tag}|{counts[tag, 0]}|{counts[tag, 1]}|{-gap}\n" for gap, tag in expected))

    def test_names_stay_text(self):
        self.write("v.csv", ":ID,:LABEL,name,creationDate:datetime\n1,TagClass,C,\n2,Tag,=1+1,\n3,Tag,a|b,\n"
                            "4,Post,,2010-01-05T00:00:00Z\n")
        graph = self.write("e.csv", ":START_ID,:END_ID,:TYPE\n2,1,hasType\n3,1,hasType\n4,3,hasTag\n")
        query = "algo", "bi2", graph, "--vertices", "v.csv", "--date", "2010-01-01", "--tag-class", "C"
        self.assertRegex(self.output(*query, "-o", "out.csv"), r"\ntag +first +second +difference\na\|b +1 +0 +1\n")
        self.assertEqual((self.folder / "out.csv").read_text(), HEADER + '"a|b"|1|0|1\n"\'=1+1"|0|0|0\n')

    def test_bad_input_is_named(self):
        graph = self.write("g.txt", "1 2\n")
        self.assertIn('no label "TagClass"',
                      self.error("algo", "bi2", graph, "--date", "2010-05-01", "--tag-class", "C"))
        for flags, cause in (([], "needs --date and --tag-class"), (["--date", "2010-02-30"], "is not a date"),
                             (["--date", "03/04/2010"], "is not a date"), (["--edge-label", "x"], "not for bi2")):
            self.assertIn(cause, self.error("algo", "bi2", graph, *flags, status=2))
        self.assertIn("not for wcc, but for bi2", self.error("algo", "wcc", graph, "--tag-class", "C", status=2))


if __name__ == "__main__":
    unittest.main()
