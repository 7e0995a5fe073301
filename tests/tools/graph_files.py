"""What the tests of import and export share."""
import csv
import io

from support import CommandTest

FILES = "vertices.csv", "edges.csv"


class GraphFilesTest(CommandTest):
    def size(self, *words, **options):
        found = self.json(*words, **options)
        return found["vertices"], found["edges"]

    def table(self, path):
        """The header, and then the rows in a fixed order."""
        header, *rows = csv.reader(io.StringIO((self.folder / path).read_bytes().decode(), newline=""))
        return [header, *sorted(rows)]

    def content(self, folder):
        """The vertices and edges of an export, as dictionaries, whichever keys it has made up."""
        def records(name):
            header, *rows = self.table(f"{folder}/{name}.csv")
            return [{title: cell for title, cell in zip(header, row) if cell} for row in rows]

        def canonical(rows):
            return sorted(rows, key=lambda row: sorted(row.items()))

        vertices, edges = records("vertices"), records("edges")
        for row in vertices + edges:
            if ":LABEL" in row:
                row[":LABEL"] = ";".join(sorted(row[":LABEL"].split(";")))
        id_title = next((title for title in self.table(f"{folder}/vertices.csv")[0] if "{gdi:id" in title), None)
        if id_title:
            names = {row.pop(":ID"): f"{row.get(':LABEL')}:{row.get(id_title)}" for row in vertices}
            for row in edges:
                row.update({end: names[row[end]] for end in (":START_ID", ":END_ID")})
        return canonical(vertices), canonical(edges)

    def import_export(self, folder, database, *flags):
        return self.size("import", database, "--vertices", f"{folder}/vertices.csv", "--edges", f"{folder}/edges.csv",
                         *flags)

    def assert_same_export(self, first, second):
        def lines(folder):
            return [sorted((self.folder / folder / name).read_bytes().split(b"\n")) for name in FILES]

        # Equal lines are much quicker to see, but made-up keys differ.
        self.assertTrue(lines(first) == lines(second) or self.content(first) == self.content(second),
                        f"{first} and {second} hold different graphs")

    def round_trip(self, size, *flags):
        """Imports on 1 and on 3 ranks, exports, and imports that. Returns the folder of the last export."""
        home = self.make_folder()
        for ranks in 1, 3:
            self.assertEqual(self.size("import", home / f"{ranks}.db", *flags, "-n", ranks), size)
            self.assertEqual(self.size("export", home / f"{ranks}.db", home / f"{ranks}", "-n", ranks), size)
        self.assertEqual(self.import_export(home / "3", home / "back.db", "-n", 3), size)
        self.output("export", home / "back.db", home / "back")
        self.assert_same_export(home / "1", home / "3")
        self.assert_same_export(home / "1", home / "back")
        self.database = home / "back.db"
        return home / "back"
